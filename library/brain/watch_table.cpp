#include "library/brain/watch_table.h"

#include <algorithm>
#include <limits>
#include <new>

namespace bj {
namespace {

constexpr std::size_t words_per_watch = sizeof(watch) / sizeof(std::uint32_t);

/// What a list gets when all are moved together. Its neurons come and go, and its binaries stay.
std::uint32_t packed_capacity(const watch_table::list& own) {
  return own.size + (own.size - own.binaries + 1) / 2;
}

}  // namespace

void watch_table::move(list& own, std::size_t capacity) {
  const std::size_t start = words_.size() / words_per_watch;
  if (start + capacity > std::numeric_limits<std::uint32_t>::max()) throw std::bad_alloc();
  words_.extend(capacity * words_per_watch);
  std::copy_n(block() + own.start, own.size, block() + start);
  own.start = static_cast<std::uint32_t>(start);
  own.capacity = static_cast<std::uint32_t>(capacity);
}

void watch_table::defragment() {
  std::size_t needed = 0;
  for (const list& own : lists_) needed += packed_capacity(own);
  if (2 * needed * words_per_watch >= words_.size()) return;
  word_buffer packed;
  auto* const first = reinterpret_cast<watch*>(packed.extend(needed * words_per_watch));
  std::uint32_t start = 0;
  for (list& own : lists_) {
    std::copy_n(block() + own.start, own.size, first + start);
    own.start = start;
    own.capacity = packed_capacity(own);
    start += own.capacity;
  }
  words_.swap(packed);
}

void watch_table::renumber(std::span<const variable> kept) {
  std::size_t code = 0;
  for (const variable var : kept) {
    for (const bool negative : {false, true}) lists_[code++] = (*this)[{var, negative}];
  }
  lists_.resize(code);
  lists_.shrink_to_fit();
}

}  // namespace bj
