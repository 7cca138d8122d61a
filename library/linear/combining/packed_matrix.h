#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace bj::linear {

/// Rows of numbers modulo a prime below 64, packed into words: a bit each modulo 2, and otherwise a
/// byte.
class packed_matrix {
 public:
  using word = std::uint64_t;

  packed_matrix(std::uint32_t modulus, std::size_t rows, std::size_t columns)
      : modulus_(modulus),
        bits_(bits_for(modulus)),
        width_(words_for(modulus, columns)),
        words_(rows * width_) {}

  static std::size_t words_for(std::uint32_t modulus, std::size_t columns) {
    return (columns * bits_for(modulus) + word_bits - 1) / word_bits;
  }

  std::span<word> operator[](std::size_t row) { return {words_.data() + row * width_, width_}; }
  std::span<const word> operator[](std::size_t row) const {
    return {words_.data() + row * width_, width_};
  }
  std::size_t width() const { return width_; }

  std::uint32_t get(std::size_t row, std::size_t column) const {
    const std::size_t bit = column * bits_;
    return static_cast<std::uint32_t>((*this)[row][bit / word_bits] >> bit % word_bits &
                                      ((1U << bits_) - 1));
  }
  void set(std::size_t row, std::size_t column, std::uint32_t value) {
    const std::size_t bit = column * bits_;
    (*this)[row][bit / word_bits] ^= word{get(row, column) ^ value} << bit % word_bits;
  }
  /// The first column that is not 0, or one past all.
  std::size_t leading_column(std::size_t row) const {
    const std::span<const word> all = (*this)[row];
    const auto first = std::ranges::find_if(all, [](word each) { return each != 0; });
    const std::size_t zeros = first == all.end() ? 0 : std::countr_zero(*first);
    return ((first - all.begin()) * word_bits + zeros) / bits_;
  }

  /// Adds `times` another row, which may be shorter.
  void add(std::size_t row, std::uint32_t times, std::span<const word> other) {
    word* const to = (*this)[row].data();
    if (modulus_ == 2) {
      for (std::size_t at = 0; at < other.size() * (times % 2); ++at) to[at] ^= other[at];
      return;
    }
    constexpr word ones = 0x0101010101010101;
    for (; times > 0; --times) {
      for (std::size_t at = 0; at < other.size(); ++at) {
        const word total = to[at] + other[at];
        // The top bit of each byte tells whether it has reached the modulus.
        to[at] = total - ((total + (0x80 - modulus_) * ones) >> 7 & ones) * modulus_;
      }
    }
  }

 private:
  static constexpr std::size_t word_bits = 64;
  static std::uint32_t bits_for(std::uint32_t modulus) { return modulus == 2 ? 1 : 8; }

  std::uint32_t modulus_;
  std::uint32_t bits_;
  std::size_t width_;
  std::vector<word> words_;
};

}  // namespace bj::linear
