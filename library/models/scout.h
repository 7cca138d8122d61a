#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "library/brain/deducing_search.h"

namespace bj {

/// Asks the brain whether a branch has any model, for a search that must visit all models and so
/// cannot learn as the brain does. The brain is only set up at the first question, and keeps what
/// it learns from one to the next.
class scout {
 public:
  /// `formula` must outlive it. `known` is a model of it, or empty.
  scout(const cnf& formula, model known, watchdog& guard)
      : formula_(formula), guard_(guard), values_(std::move(known)) {}

  /// Unknown if `budget` runs out. Throws `stopped`.
  verdict ask(clause_view choices, ticks budget = deducing_search::unlimited) {
    const auto fits = [this](quanton choice) { return agrees_with(choice); };
    guard_.poll(1 + choices.size() / 8);
    if (has_model() && std::all_of(choices.begin(), choices.end(), fits)) {
      return verdict::satisfiable;
    }
    if (!deducer_) deducer_.emplace(deducing_options{}, guard_).add(formula_);
    const verdict answer = deducer_->solve(budget, choices);
    guard_.poll(0);
    if (answer == verdict::satisfiable) values_ = deducer_->values();
    if (answer == verdict::unsatisfiable) blamed_ = deducer_->failed();
    return answer;
  }

  bool has_model() const { return !values_.empty(); }
  /// Whether `literal` is true in the last model found. False if there was none.
  bool agrees_with(quanton literal) const {
    return has_model() && values_[literal.var()] != literal.negative();
  }
  /// After an unsatisfiable answer: choices that are enough for it.
  clause_view blamed() const { return blamed_; }

 private:
  const cnf& formula_;
  watchdog& guard_;
  std::optional<deducing_search> deducer_;
  model values_;
  std::vector<quanton> blamed_;
};

}  // namespace bj
