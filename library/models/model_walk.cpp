#include "library/models/model_walk.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace bj {
namespace {

/// The dead ends in a row after which the brain is asked. A question costs about as much as they
/// do.
constexpr int patience = 32;

}  // namespace

model_walk::model_walk(const cnf& formula, const std::vector<bool>& shown, const search_help& help,
                       watchdog& guard)
    : guard_(guard),
      state_(formula, guard),
      scout_(state_.clauses(), help, guard),
      order_(formula.num_vars()),
      num_shown_(std::count(shown.begin(), shown.end(), true)),
      values_(formula.num_vars()),
      dead_ends_(patience) {
  std::vector<std::uint32_t> frequency(formula.num_vars());
  for (const quanton literal : state_.clauses().literals()) ++frequency[literal.var()];
  std::iota(order_.begin(), order_.end(), 0);
  std::stable_sort(order_.begin(), order_.end(), [&](variable one, variable other) {
    guard.poll(1);
    return shown[one] != shown[other] ? shown[one] : frequency[one] > frequency[other];
  });
}

model_walk::arrival model_walk::advance(ticks deadline) {
  if (!state_.consistent()) return arrival::end;
  if (std::exchange(at_model_, false)) {
    drop_hidden_levels();
    if (!turn_back()) return arrival::end;
  }
  while (dead_ends_ >= patience || !descend()) {
    if (dead_ends_ >= patience) {
      if (!ask_brain(deadline)) return arrival::end;
    } else {
      ++dead_ends_;
      if (!turn_back()) return arrival::end;
    }
    if (guard_.spent() >= deadline) return arrival::deadline;
  }
  for (const quanton literal : state_.trail().subspan(copied_)) {
    values_[literal.var()] = !literal.negative();
  }
  unchanged_ = std::exchange(copied_, state_.trail().size());
  at_model_ = true;
  dead_ends_ = 0;
  return arrival::at_model;
}

/// Sets the last choice, which may be new, and makes more until all is set. They follow the brain's
/// last model, so that they lead straight to it once it has found one. False at a conflict.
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
  undo(levels_.back().trail_length);
  return true;
}

/// Ends the run of dead ends if the shown choices have a model, and turns back if they have none.
/// False if there is nothing to turn back to.
bool model_walk::ask_brain(ticks deadline) {
  drop_hidden_levels();
  const ticks budget = deadline == deducing_search::unlimited
                           ? deadline
                           : deadline - std::min(deadline, guard_.spent()) + 1;
  const verdict answer = scout_.ask(choices_, budget);
  if (answer == verdict::satisfiable) dead_ends_ = 0;
  if (answer != verdict::unsatisfiable) return true;
  const clause_view blamed = scout_.blamed();
  while (!choices_.empty() &&
         std::find(blamed.begin(), blamed.end(), choices_.back()) == blamed.end()) {
    guard_.poll(1 + blamed.size() / 8);
    drop_level();
  }
  return turn_back();
}

void model_walk::drop_hidden_levels() {
  for (; !levels_.empty() && levels_.back().rank >= num_shown_; drop_level()) {
    undo(levels_.back().trail_length);
  }
}

void model_walk::undo(std::size_t trail_length) {
  state_.undo(trail_length);
  copied_ = std::min(copied_, trail_length);
}

void model_walk::drop_level() {
  levels_.pop_back();
  choices_.pop_back();
}

}  // namespace bj
