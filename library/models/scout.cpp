#include "library/models/scout.h"

#include <algorithm>
#include <utility>

namespace bj {
namespace {

/// About what the main search needs for a pigeonhole formula.
constexpr ticks first_allowance = 2'000'000;
constexpr ticks first_allowance_per_literal = 500;
/// With these, tries in vain take at most two thirds of what the brain's hardest question does.
constexpr ticks allowance_growth = 4;
constexpr ticks patience_per_allowance = 2;

}  // namespace

scout::scout(const cnf& formula, const search_help& help, watchdog& guard)
    : formula_(formula),
      help_(help),
      guard_(guard),
      values_(help.known),
      allowance_(first_allowance + first_allowance_per_literal * formula.num_literals()),
      patience_(help.solve ? patience_per_allowance * allowance_ : deducing_search::unlimited) {}

verdict scout::ask(clause_view choices, ticks budget) {
  const auto fits = [this](quanton choice) { return agrees_with(choice); };
  guard_.poll(1 + choices.size() / 8);
  if (has_model() && std::all_of(choices.begin(), choices.end(), fits)) return verdict::satisfiable;
  if (!std::ranges::equal(choices, question_)) {
    question_.assign(choices.begin(), choices.end());
    stuck_for_ = 0;
  }
  verdict answer = verdict::unknown;
  for (const ticks start = guard_.spent();
       answer == verdict::unknown && guard_.spent() - start < budget;) {
    answer = stuck_for_ >= patience_
                 ? ask_main_search()
                 : ask_brain(std::min(budget - (guard_.spent() - start), patience_ - stuck_for_));
  }
  return answer;
}

verdict scout::ask_brain(ticks budget) {
  if (!deducer_) deducer_.emplace(deducing_options{}, guard_).add(formula_);
  const ticks start = guard_.spent();
  const verdict answer = deducer_->solve(budget, question_);
  guard_.poll(1);
  stuck_for_ += guard_.spent() - start;
  if (answer == verdict::satisfiable) values_ = deducer_->values();
  if (answer == verdict::unsatisfiable) blamed_ = deducer_->failed();
  return answer;
}

verdict scout::ask_main_search() {
  const ticks start = guard_.spent();
  guard_.poll(formula_.num_literals() / 4);
  cnf branch = formula_;
  for (const quanton choice : question_) branch.add({choice});
  search_help::answer got = help_.solve(branch, allowance_, guard_);
  stuck_for_ = 0;
  if (got.found == verdict::unknown) {
    allowance_ *= allowance_growth;
    patience_ = patience_per_allowance * allowance_;
    return got.found;
  }
  // The next branch is probably of the same kind.
  patience_ = std::min(patience_, guard_.spent() - start);
  if (got.found == verdict::satisfiable) values_ = std::move(got.values);
  blamed_.clear();
  for (const clause_index index : got.core) {
    if (index >= formula_.size()) blamed_.push_back(branch[index][0]);
  }
  return got.found;
}

}  // namespace bj
