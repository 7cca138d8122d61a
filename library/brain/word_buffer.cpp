#include "library/brain/word_buffer.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

#include "library/platform/platform.h"

namespace bj {
namespace {

constexpr std::size_t word_bytes = sizeof(std::uint32_t);
constexpr std::size_t large_page_words = platform::large_page_bytes / word_bytes;

/// Smaller buffers come from the heap.
bool has_own_pages(std::size_t capacity) { return capacity >= large_page_words / 4; }

void release(std::uint32_t* words, std::size_t capacity) {
  if (has_own_pages(capacity)) {
    ::munmap(words, capacity * word_bytes);
  } else {
    std::free(words);
  }
}

}  // namespace

word_buffer::~word_buffer() { release(words_, capacity_); }

void word_buffer::truncate(std::size_t size) {
  size_ = size;
  const std::size_t kept = (2 * size / large_page_words + 1) * large_page_words;
  if (2 * kept > capacity_) return;
  ::munmap(words_ + kept, (capacity_ - kept) * word_bytes);
  capacity_ = kept;
}

void word_buffer::reallocate(std::size_t capacity) {
  void* moved = nullptr;
  if (!has_own_pages(capacity)) {
    moved = std::realloc(words_, capacity * word_bytes);
    if (moved == nullptr) throw std::bad_alloc();
  } else {
    capacity = (capacity + large_page_words - 1) / large_page_words * large_page_words;
    const std::size_t bytes = capacity * word_bytes;
    moved = platform::map_large_pages(bytes);
    if (moved == nullptr) throw std::bad_alloc();
    if (!has_own_pages(capacity_)) {
      std::copy_n(words_, size_, static_cast<std::uint32_t*>(moved));
      std::free(words_);
    } else if (!platform::move_pages(words_, capacity_ * word_bytes, moved, bytes)) {
      throw std::bad_alloc();
    }
  }
  words_ = static_cast<std::uint32_t*>(moved);
  capacity_ = capacity;
}

}  // namespace bj
