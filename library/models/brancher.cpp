#include "library/models/brancher.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "library/models/separators.h"

namespace bj {
namespace {

/// Any two literals of a smaller group are as well divided one at a time.
constexpr std::size_t smallest_group = 3;

}  // namespace

brancher::brancher(const propagator& state, const component_stack& components,
                   const weighting& weights, watchdog& guard)
    : state_(state),
      components_(components),
      weights_(weights),
      guard_(guard),
      bonuses_(separator_bonuses(state, guard)),
      excluded_(state.clauses().num_codes()) {}

void brancher::choose(std::size_t component, bool symmetric, std::vector<quanton>& literals) {
  const std::span<const variable> vars = components_.variables(component);
  const auto score = [&](variable var) {
    return weights_.is_shown(var) ? bonuses_[var] + components_.frequency(var) : -HUGE_VAL;
  };
  const quanton best(
      *std::max_element(vars.begin(), vars.end(),
                        [&](variable one, variable other) { return score(one) < score(other); }),
      false);
  literals.assign(1, best);
  if (!symmetric) return;

  for (const auto group_with : {&brancher::exactly_one_with, &brancher::at_most_one_with}) {
    for (const quanton literal : {best, ~best}) {
      const std::vector<quanton> group = (this->*group_with)(literal);
      if (group.size() >= std::max(smallest_group, literals.size() + 1)) literals = group;
    }
    if (literals.size() > 1) return;
  }
}

/// The open literals of a clause, if they all exclude each other.
std::vector<quanton> brancher::exactly_one_with(quanton literal) {
  for (const clause_index index : state_.long_clauses_with(literal)) {
    const clause_view clause = state_.clauses()[index];
    guard_.poll(clause.size());
    if (std::any_of(clause.begin(), clause.end(),
                    [&](quanton each) { return state_.is_true(each); })) {
      continue;
    }
    std::vector<quanton> open(clause.begin(), clause.end());
    std::erase_if(open, [&](quanton each) { return !state_.is_open(each); });
    if (grown_from(open).size() == open.size()) return open;
  }
  return {};
}

std::vector<quanton> brancher::at_most_one_with(quanton literal) {
  std::vector<quanton> candidates;
  for (const quanton implied : state_.implied_by(literal)) {
    if (state_.is_open(implied)) candidates.push_back(~implied);
  }
  candidates.push_back(literal);
  return grown_from(std::move(candidates));
}

/// A group that takes, from the last candidate on, each that excludes all taken so far.
std::vector<quanton> brancher::grown_from(std::vector<quanton> candidates) {
  std::erase_if(candidates, [&](quanton each) { return !weights_.is_shown(each.var()); });
  std::vector<quanton> group;
  while (!candidates.empty()) {
    group.push_back(candidates.back());
    candidates.pop_back();
    const clause_view implied = state_.implied_by(group.back());
    for (const quanton each : implied) excluded_[(~each).code()] = true;
    std::erase_if(candidates, [&](quanton each) { return !excluded_[each.code()]; });
    for (const quanton each : implied) excluded_[(~each).code()] = false;
    guard_.poll(1 + implied.size());
  }
  return group;
}

}  // namespace bj
