#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/occurrences.h"
#include "library/formula/watchdog.h"

namespace bj {

/// The cover paper's matrix B: for each literal, a bit vector of the clauses that it satisfies.
class cover_matrix {
 public:
  using word = std::uint64_t;
  static constexpr std::size_t word_bits = 64;

  cover_matrix(const cnf& formula, watchdog& guard)
      : words_((formula.size() + word_bits - 1) / word_bits), bits_(formula.num_codes() * words_) {
    each_clause(formula, guard, [&](clause_index index, clause_view clause) {
      for (const quanton literal : clause) {
        bits_[literal.code() * words_ + index / word_bits] |= word{1} << (index % word_bits);
      }
    });
  }

  /// The length of each vector.
  std::size_t words() const { return words_; }
  std::span<const word> operator[](quanton literal) const {
    return {bits_.data() + literal.code() * words_, words_};
  }

 private:
  std::size_t words_;
  std::vector<word> bits_;
};

/// The joint vectors of a list of literals that grows and shrinks at its end.
class joint_vectors {
 public:
  joint_vectors(const cover_matrix& matrix, std::size_t most_literals)
      : matrix_(matrix), bits_((most_literals + 1) * matrix.words()) {}

  /// Makes `literal` the one at `position`, and forgets those after it.
  void place(std::size_t position, quanton literal) {
    const std::span<const cover_matrix::word> own = matrix_[literal];
    cover_matrix::word* before = bits_.data() + position * own.size();
    for (std::size_t at = 0; at < own.size(); ++at) before[own.size() + at] = before[at] | own[at];
  }
  /// The clauses that the first `length` literals satisfy.
  std::span<const cover_matrix::word> of_first(std::size_t length) const {
    return {bits_.data() + length * matrix_.words(), matrix_.words()};
  }

 private:
  const cover_matrix& matrix_;
  std::vector<cover_matrix::word> bits_;
};

}  // namespace bj
