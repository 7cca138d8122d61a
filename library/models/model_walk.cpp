#include "library/models/model_walk.h"

#include <algorithm>
#include <numeric>

namespace bj {
namespace {

/// The dead ends in a row after which the brain is asked. A question costs about as much as they
/// do.
constexpr int patience = 32;

}  // namespace

model_walk::model_walk(const cnf& formula, watchdog& guard)
    : guard_(guard),
      state_(formula, guard),
      scout_(state_.clauses(), guard),
      order_(formula.num_vars()),
      values_(formula.num_vars()) {
  std::vector<std::uint32_t> frequency(formula.num_vars());
  for (const quanton literal : state_.clauses().literals()) ++frequency[literal.var()];
  std::iota(order_.begin(), order_.end(), 0);
  std::stable_sort(order_.begin(), order_.end(), [&](variable one, variable other) {
    guard.poll(1);
    return frequency[one] > frequency[other];
  });
}

bool model_walk::advance() {
  // The first model comes from the brain with no choices made. A blind first descent could enter a
  // branch that is far harder to refute than the formula is to satisfy.
  if (!(started_ ? turn_back() : state_.consistent() && find_fertile_branch())) return false;
  started_ = true;
  for (int dead_ends = 1; !descend(); ++dead_ends) {
    if (!turn_back() || (dead_ends >= patience && !find_fertile_branch())) return false;
  }
  for (const quanton literal : state_.trail().subspan(copied_)) {
    values_[literal.var()] = !literal.negative();
  }
  copied_ = state_.trail().size();
  return true;
}

/// Sets the last choice, which may be new, and makes more until all is set. They follow the brain's
/// last model, so that they lead straight to it after find_fertile_branch(). False at a conflict.
bool model_walk::descend() {
  if (!choices_.empty() && !state_.assume(choices_.back())) return false;
  for (std::size_t rank = levels_.empty() ? 0 : levels_.back().rank;
       state_.trail().size() < order_.size(); ++rank) {
    if (!state_.is_open(order_[rank])) continue;
    const quanton positive(order_[rank], false);
    levels_.push_back({state_.trail().size(), rank, false});
    choices_.push_back(scout_.agrees_with(positive) ? positive : ~positive);
    if (!state_.assume(choices_.back())) return false;
  }
  return true;
}

/// Negates the last choice that has a side left, without setting it yet. False if there is none.
bool model_walk::turn_back() {
  while (!levels_.empty() && levels_.back().second_side) drop_level();
  if (levels_.empty()) return false;
  levels_.back().second_side = true;
  choices_.back() = ~choices_.back();
  state_.undo(levels_.back().trail_length);
  copied_ = std::min(copied_, state_.trail().size());
  return true;
}

/// Turns back until the choices have a model. False if none do.
bool model_walk::find_fertile_branch() {
  while (scout_.ask(choices_) == verdict::unsatisfiable) {
    const clause_view blamed = scout_.blamed();
    while (!choices_.empty() &&
           std::find(blamed.begin(), blamed.end(), choices_.back()) == blamed.end()) {
      guard_.poll(1 + blamed.size() / 8);
      drop_level();
    }
    if (!turn_back()) return false;
  }
  return true;
}

void model_walk::drop_level() {
  levels_.pop_back();
  choices_.pop_back();
}

}  // namespace bj
