#pragma once

#include <cstdint>

namespace bj {

/// Sizes past which input is refused. Together they bound what an endless input can cost.
struct input_limits {
  /// The largest `int`, which is the type of a literal in IPASIR and in other solvers' readers.
  static constexpr long largest_variable = 2'147'483'647;

  /// Leaves the searches room in 32 bits for clauses and variables of their own.
  std::uint64_t clauses = 1'000'000'000;
  /// A `cnf` holds fewer than 2^32.
  std::uint64_t literals = 4'000'000'000;
  std::uint64_t clause_length = 1U << 26;
  /// Bytes of comments and blanks in a row, and of text after a `%`.
  std::uint64_t filler = 1U << 28;
  /// Compressed input may expand to `free_expansion` bytes, or to `expansion_ratio` times its size
  /// if that is more. Only the same text over and over compresses so well.
  std::uint64_t free_expansion = 1U << 25;
  std::uint64_t expansion_ratio = 500;
};

}  // namespace bj
