#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>

namespace bj {

/// A growing array of 32-bit words. Unlike a vector it grows by realloc, which moves the pages of a
/// large block without copying them: there is no pause, and no moment with both copies in memory.
class word_buffer {
 public:
  /// Appends `count` words with no set value, and returns the first.
  std::uint32_t* extend(std::size_t count) {
    if (size_ + count > capacity_) reallocate(std::max(size_ + count, capacity_ * 3 / 2 + least));
    size_ += count;
    return data() + size_ - count;
  }
  void truncate(std::size_t size) { size_ = size; }

  std::uint32_t* data() const { return words_.get(); }
  std::size_t size() const { return size_; }

 private:
  struct release {
    void operator()(std::uint32_t* words) const { std::free(words); }
  };

  void reallocate(std::size_t capacity);

  /// Enough for a tiny formula in one allocation.
  static constexpr std::size_t least = 240;
  std::unique_ptr<std::uint32_t, release> words_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace bj
