#pragma once

#include <compare>
#include <cstdint>

namespace bj {

/// Variables count from 0, without gaps.
using variable = std::uint32_t;

/// A literal: a variable and a sign in 32 bits. Its code, 2 * variable + sign, indexes arrays.
/// The two largest codes are the constants, which occur only in substitutions.
class quanton {
 public:
  constexpr quanton() = default;
  constexpr quanton(variable var, bool negative) : code_(2 * var + (negative ? 1U : 0U)) {}

  static constexpr quanton from_code(std::uint32_t code) {
    quanton made;
    made.code_ = code;
    return made;
  }
  static constexpr quanton truth() { return from_code(truth_code); }
  static constexpr quanton falsity() { return ~truth(); }
  /// 1 is variable 0, and -1 its negation.
  static constexpr quanton from_dimacs(long number) {
    return {static_cast<variable>((number < 0 ? -number : number) - 1), number < 0};
  }

  constexpr std::uint32_t code() const { return code_; }
  constexpr variable var() const { return code_ >> 1; }
  constexpr bool negative() const { return (code_ & 1) != 0; }
  constexpr bool constant() const { return code_ >= truth_code; }
  constexpr long dimacs() const { return negative() ? -(long{var()} + 1) : long{var()} + 1; }

  constexpr quanton operator~() const { return from_code(code_ ^ 1); }
  /// Negated if `flip` is set.
  constexpr quanton operator^(bool flip) const { return from_code(code_ ^ (flip ? 1U : 0U)); }
  constexpr bool operator==(const quanton&) const = default;
  constexpr std::strong_ordering operator<=>(const quanton& other) const {
    return code_ <=> other.code_;
  }

 private:
  static constexpr std::uint32_t truth_code = 0xFFFFFFFE;
  std::uint32_t code_ = 0;
};

}  // namespace bj
