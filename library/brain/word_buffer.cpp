#include "library/brain/word_buffer.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace bj {
namespace {

constexpr std::size_t word_bytes = sizeof(std::uint32_t);
/// Large pages save most page faults, and most misses of the address cache.
constexpr std::size_t large_page_words = (std::size_t{1} << 21) / word_bytes;

/// Smaller buffers come from the heap.
bool has_own_pages(std::size_t capacity) { return capacity >= large_page_words / 4; }

/// Null if there is no memory. Only such a start lets the system use large pages throughout.
void* map_aligned(std::size_t bytes) {
  constexpr std::size_t alignment = large_page_words * word_bytes;
  void* const mapped = ::mmap(nullptr, bytes + alignment, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(mapped)) % alignment;
  char* const start = static_cast<char*>(mapped) + skipped;
  if (skipped > 0) ::munmap(mapped, skipped);
  ::munmap(start + bytes, alignment - skipped);
  return start;
}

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
    moved = map_aligned(capacity * word_bytes);
    if (moved == nullptr) throw std::bad_alloc();
    const std::size_t bytes = capacity * word_bytes;
    // It is only a hint, and a part that is moved here keeps its own.
    ::madvise(moved, bytes, MADV_HUGEPAGE);
    if (!has_own_pages(capacity_)) {
      std::copy_n(words_, size_, static_cast<std::uint32_t*>(moved));
      std::free(words_);
    } else if (::mremap(words_, capacity_ * word_bytes, bytes, MREMAP_MAYMOVE | MREMAP_FIXED,
                        moved) == MAP_FAILED) {
      // The system may have unmapped the target, and another thread taken its place. So it stays.
      throw std::bad_alloc();
    }
  }
  words_ = static_cast<std::uint32_t*>(moved);
  capacity_ = capacity;
}

}  // namespace bj
