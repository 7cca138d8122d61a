#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "library/formula/assertion.h"
#include "library/formula/cnf.h"

namespace bj {

/// The model check for a formula that only grows, and whose models come one after the other. Each
/// clause is listed under a literal that the last model made true. So only the new clauses are
/// read, and those under a literal that has changed.
class running_model_check {
 public:
  /// `values`, with false for the variables that it lacks. Fails a BJ_REQUIRE if that is no model,
  /// and must then not be used again.
  model checked(model values, const cnf& formula) {
    if (values.size() < formula.num_vars()) values.resize(formula.num_vars());
    first_.resize(formula.num_codes(), none);
    for (std::size_t at = 0; at < witnesses_.size();) {
      const quanton witness = witnesses_[at];
      if (values[witness.var()] != witness.negative()) {
        ++at;
        continue;
      }
      witnesses_[at] = witnesses_.back();
      witnesses_.pop_back();
      for (clause_index index = std::exchange(first_[witness.code()], none); index != none;) {
        list(std::exchange(index, next_[index]), values, formula);
      }
    }
    while (next_.size() < formula.size()) {
      next_.push_back(none);
      list(static_cast<clause_index>(next_.size() - 1), values, formula);
    }
    return values;
  }

 private:
  static constexpr clause_index none = 0xFFFFFFFF;

  void list(clause_index index, const model& values, const cnf& formula) {
    const clause_view clause = formula[index];
    const auto found = std::ranges::find_if(
        clause, [&](quanton literal) { return values[literal.var()] != literal.negative(); });
    BJ_REQUIRE(found != clause.end());
    if (first_[found->code()] == none) witnesses_.push_back(*found);
    next_[index] = std::exchange(first_[found->code()], index);
  }

  /// The literals that have a list, and the lists: by literal its first clause, by clause the next.
  std::vector<quanton> witnesses_;
  std::vector<clause_index> first_;
  std::vector<clause_index> next_;
};

}  // namespace bj
