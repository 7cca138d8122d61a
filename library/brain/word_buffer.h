#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace bj {

/// A growing array of 32-bit words. A large one has pages of its own, which are moved without
/// copying: there is no pause, no moment with both copies in memory, and no hole left in the heap.
class word_buffer {
 public:
  word_buffer() = default;
  word_buffer(const word_buffer&) = delete;
  word_buffer& operator=(const word_buffer&) = delete;
  ~word_buffer();

  void swap(word_buffer& other) noexcept {
    std::swap(words_, other.words_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  /// Appends `count` words with no set value, and returns the first.
  std::uint32_t* extend(std::size_t count) {
    if (size_ + count > capacity_) reallocate(std::max(size_ + count, capacity_ * 3 / 2 + least));
    size_ += count;
    return data() + size_ - count;
  }
  /// It gives memory back if far less is left.
  void truncate(std::size_t size);

  std::uint32_t* data() const { return words_; }
  std::size_t size() const { return size_; }

 private:
  void reallocate(std::size_t capacity);

  /// Enough for a tiny formula in one allocation.
  static constexpr std::size_t least = 240;
  std::uint32_t* words_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace bj
