#include "library/brain/word_buffer.h"

#include <sys/mman.h>
#include <unistd.h>

#include <new>

namespace bj {
namespace {

/// Large pages save most page faults and misses of the address cache. It is only a hint.
void ask_for_large_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t large_page = std::size_t{1} << 21;
  if (bytes < 2 * large_page) return;
  // From the start of its first page: advice on a part of a mapping would make realloc copy it.
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % sysconf(_SC_PAGESIZE);
  madvise(static_cast<char*>(block) - offset, offset + bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace

void word_buffer::reallocate(std::size_t capacity) {
  const std::size_t bytes = capacity * sizeof(std::uint32_t);
  std::uint32_t* const old = words_.release();
  void* const moved = std::realloc(old, bytes);
  words_.reset(moved != nullptr ? static_cast<std::uint32_t*>(moved) : old);
  if (moved == nullptr) throw std::bad_alloc();
  capacity_ = capacity;
  ask_for_large_pages(moved, bytes);
}

}  // namespace bj
