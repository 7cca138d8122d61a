#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "library/formula/watchdog.h"

namespace bj {

/// An integer of any size. GMP does the arithmetic, but in this class's memory, because GMP's own
/// integers end the process when theirs runs out, and its allocator is the host's to choose. Any
/// member may throw std::bad_alloc. Those that take a watchdog work in pieces, and may throw
/// `stopped`, which leaves some other value.
class big_int {
 public:
  using word = unsigned long;

  big_int() = default;
  big_int(word value) { *this = value; }
  big_int& operator=(word value);
  /// Nothing unless `text` is digits, perhaps after a minus sign.
  static std::optional<big_int> from_decimal(std::string_view text, watchdog& guard);
  static big_int power(const big_int& base, std::uint64_t exponent, watchdog& guard);

  bool operator==(const big_int&) const = default;
  bool operator<(const big_int& other) const;
  bool is_zero() const { return words_.empty(); }
  bool is_one() const { return words_.size() == 1 && words_[0] == 1 && !negative_; }
  bool negative() const { return negative_; }

  // Of the magnitude.
  std::size_t bits() const;
  /// Minus infinity for 0.
  double log10() const;
  /// The lowest first.
  std::span<const word> words() const { return words_; }
  /// The inverse of words(), for its bytes in this machine's order.
  void assign(std::string_view bytes, bool negative);

  std::string decimal(watchdog& guard) const;

  void negate() { negative_ = !negative_ && !is_zero(); }
  big_int& operator+=(const big_int& other) { return add(other, other.negative_); }
  big_int& operator-=(const big_int& other) { return add(other, !other.negative_); }
  big_int& operator<<=(std::size_t places);
  void multiply(const big_int& factor, watchdog& guard);
  /// Rounds towards 0, and returns the magnitude of the remainder. `divisor` is not 0.
  big_int divide(const big_int& divisor, watchdog& guard);

 private:
  big_int& add(const big_int& other, bool other_negative);
  void trim();

  /// The highest is not 0.
  std::vector<word> words_;
  bool negative_ = false;
};

/// Not negative. It takes quadratic time.
big_int greatest_common_divisor(big_int one, big_int other, watchdog& guard);

/// In the time of a few multiplications of the result's size.
big_int product_of(std::vector<big_int> factors, watchdog& guard);

}  // namespace bj
