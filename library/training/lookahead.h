#pragma once

#include <cstdint>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Unit propagation for looking ahead. It counts each clause's false literals instead of watching
/// two, so the formula stays as it is and each shortened clause is seen.
class lookahead {
 public:
  /// `formula` must outlive it. No clause may hold a variable twice. Its units are set at once.
  lookahead(const cnf& formula, watchdog& guard);

  /// False if the formula's own units conflict.
  bool consistent() const { return consistent_; }
  /// Makes a literal true and propagates. False on a conflict, after which only undo() may follow.
  bool assume(quanton literal);
  /// Returns to when the trail had this length.
  void undo(std::size_t length);

  const cnf& formula() const { return formula_; }
  const std::vector<quanton>& trail() const { return trail_; }
  bool is_true(quanton literal) const { return true_[literal.code()] != 0; }
  bool is_false(quanton literal) const { return is_true(~literal); }
  /// What a literal implies through binary clauses alone.
  std::span<const quanton> implied_by(quanton literal) const { return implied_[literal.code()]; }
  /// The clauses of more than two literals that hold it.
  std::span<const clause_index> wide_clauses(quanton literal) const {
    return wide_[literal.code()];
  }
  /// How many literals of such a clause are not false.
  std::uint32_t width(clause_index index) const {
    return static_cast<std::uint32_t>(formula_[index].size()) - false_count_[index];
  }

 private:
  bool set(quanton literal);

  const cnf& formula_;
  watchdog& guard_;
  flat_lists<quanton> implied_;
  flat_lists<clause_index> wide_;
  std::vector<std::uint32_t> false_count_;
  std::vector<std::uint8_t> true_;
  std::vector<quanton> trail_;
  std::size_t propagated_ = 0;
  bool consistent_ = true;
};

}  // namespace bj
