#pragma once

#include <algorithm>
#include <optional>

#include "library/formula/occurrences.h"

namespace bj::linear {

/// Answers questions about the clauses around one. It reads only the first few that have a literal,
/// so it may miss some.
class neighbourhood {
 public:
  /// `formula` must outlive it.
  neighbourhood(const cnf& formula, std::size_t most_read, watchdog& guard)
      : formula_(formula),
        holding_(occurrences(formula, guard)),
        most_read_(most_read),
        guard_(guard) {}

  std::size_t count(quanton literal) const { return holding_[literal.code()].size(); }
  bool has(clause_view wanted) const;
  /// Whether some clause has the negations of the first two literals, as the other side of a gate
  /// has.
  bool has_converse(clause_view clause) const;
  /// For a clause of three, which says that two literals together imply the third. If each of them
  /// alone implies a fourth, or in a half adder that or the third, it gives the third's position.
  std::optional<std::size_t> carry_in(clause_view clause) const;

 private:
  template <class test>
  bool any_with(quanton literal, const test& passes) const {
    const std::span<const clause_index> all = holding_[literal.code()];
    const auto read = all.first(std::min(all.size(), most_read_));
    guard_.poll(1 + read.size());
    return std::ranges::any_of(read, [&](clause_index index) { return passes(formula_[index]); });
  }

  const cnf& formula_;
  flat_lists<clause_index> holding_;
  std::size_t most_read_;
  watchdog& guard_;
};

}  // namespace bj::linear
