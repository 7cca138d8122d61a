#pragma once

#include <optional>
#include <vector>

#include "library/brain/deducing_search.h"
#include "library/models/search_help.h"

namespace bj {

/// Asks the brain whether a branch has any model, for a search that must visit all models and so
/// cannot learn as the brain does. The brain is only set up at the first question, and keeps what
/// it learns from one to the next.
///
/// A branch may be a pigeonhole formula, on which the brain would never finish. So a question that
/// keeps it long goes to the main search too, with a budget that grows each time it falls short.
class scout {
 public:
  /// `formula` and `help` must outlive it.
  scout(const cnf& formula, const search_help& help, watchdog& guard);

  /// Unknown if `budget` runs out; the same question then goes on from there. Throws `stopped`.
  verdict ask(clause_view choices, ticks budget = deducing_search::unlimited);

  bool has_model() const { return !values_.empty(); }
  /// Whether `literal` is true in the last model found. False if there was none.
  bool agrees_with(quanton literal) const {
    return has_model() && values_[literal.var()] != literal.negative();
  }
  /// After an unsatisfiable answer: choices that are enough for it.
  clause_view blamed() const { return blamed_; }

 private:
  verdict ask_brain(ticks budget);
  verdict ask_main_search();

  const cnf& formula_;
  const search_help& help_;
  watchdog& guard_;
  std::optional<deducing_search> deducer_;
  model values_;
  std::vector<quanton> blamed_;
  /// The last question, and what the brain has spent on it since the main search last had it.
  std::vector<quanton> question_;
  ticks stuck_for_ = 0;
  /// The main search gets `allowance_` once that reaches `patience_`.
  ticks allowance_;
  ticks patience_;
};

}  // namespace bj
