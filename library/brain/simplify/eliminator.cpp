#include "library/brain/simplify/eliminator.h"

#include <algorithm>

namespace bj {
namespace {

/// Subsuming the resolvents makes room for further eliminations.
constexpr int passes = 2;
constexpr std::uint64_t not_queued = ~std::uint64_t{0};

}  // namespace

eliminator::eliminator(brain& state, const deducing_options& options, elimination_stack& stack,
                       std::uint64_t growth)
    : brain_(state),
      options_(options),
      stack_(stack),
      growth_(growth),
      index_(state),
      subsumer_(state, index_),
      gates_(state),
      queued_at_(state.num_vars(), not_queued),
      marked_(state.num_codes()) {}

bool eliminator::run(ticks limit) {
  for (int pass = 0; pass < passes && queue_.empty() && index_.propagate(); ++pass) {
    // Half the effort at most, so that a large formula gets its eliminations too.
    const ticks left = limit - std::min(limit, brain_.meter.spent());
    if (options_.subsume) subsumer_.run_on_added(brain_.meter.spent() + left / 2);
    const std::uint64_t before = brain_.counters.eliminated;
    if (options_.eliminate) eliminate_all(limit);
    if (brain_.counters.eliminated == before) break;
  }
  return queue_.empty();
}

void eliminator::eliminate_all(ticks limit) {
  index_.relieved.clear();
  for (variable var = 0; var < brain_.num_vars(); ++var) {
    brain_.meter.poll(2);
    schedule(var);
  }
  while (index_.propagate() && brain_.meter.spent() < limit) {
    schedule_relieved();
    if (queue_.empty()) return;
    const auto [old_cost, var] = queue_.top();
    queue_.pop();
    brain_.meter.poll(10);
    if (old_cost != queued_at_[var]) continue;
    queued_at_[var] = not_queued;
    if (!brain_.is_free(var) || !brain_.flags(var).touched) continue;
    if (cost(var) > old_cost) {
      schedule(var);
      continue;
    }
    brain_.flags(var).touched = false;
    try_to_eliminate(var);
    if (options_.subsume) subsumer_.run_on_changed(limit);
  }
}

std::uint64_t eliminator::cost(variable var) const {
  const std::uint64_t positive = index_.count({var, false});
  const std::uint64_t negative = index_.count({var, true});
  return positive * negative + positive + negative;
}

void eliminator::schedule(variable var) {
  const brain::variable_flags flags = brain_.flags(var);
  if (!brain_.is_free(var) || flags.frozen || !flags.touched) return;
  if (index_.count({var, false}) + index_.count({var, true}) > options_.eliminate_occurrences)
    return;
  if (cost(var) >= queued_at_[var]) return;
  brain_.meter.charge(4);
  queue_.emplace(queued_at_[var] = cost(var), var);
}

void eliminator::schedule_relieved() {
  for (const variable var : index_.relieved) {
    if (std::exchange(marked_[2 * std::size_t{var}], 1) == 0) schedule(var);
    brain_.meter.poll(1);
  }
  for (const variable var : index_.relieved) marked_[2 * std::size_t{var}] = 0;
  index_.relieved.clear();
}

void eliminator::try_to_eliminate(variable var) {
  for (const bool negative : {false, true}) index_.gather({var, negative}, sides_[negative]);
  const bool has_gate = options_.gates && gates_.find(sides_);
  if (!resolve_all(has_gate)) return;

  std::size_t start = 0;
  for (const resolvent& made : resolvents_) {
    index_.add(clause_view(literals_).subspan(start, made.end - start), made.hints);
    start = made.end;
  }
  for (const bool negative : {false, true}) {
    const pivot_clauses& side = sides_[negative];
    for (clause_index at = 0; at < side.size(); ++at) {
      stack_.save({var, negative}, side.rests[at], side.ids[at]);
    }
    index_.remove_all(side);
  }
  brain_.eliminate(var);
  ++brain_.counters.eliminated;
  if (has_gate) ++brain_.counters.eliminated_gates;
}

bool eliminator::resolve_all(bool has_gate) {
  literals_.clear();
  resolvents_.clear();
  const std::size_t most = std::size_t{sides_[0].size()} + sides_[1].size() + growth_;

  for (clause_index positive = 0; positive < sides_[0].size(); ++positive) {
    const clause_view first = sides_[0].rests[positive];
    const bool takes_all = !has_gate || gates_.is_in_gate(0, positive);
    brain_.meter.poll(2 + first.size() + sides_[1].size() / 4);
    for (const quanton literal : first) marked_[literal.code()] = 1;
    bool bounded = true;
    for (clause_index negative = 0; negative < sides_[1].size() && bounded; ++negative) {
      if (!takes_all && !gates_.is_in_gate(1, negative)) continue;
      bounded = resolve(positive, negative) && resolvents_.size() <= most;
    }
    for (const quanton literal : first) marked_[literal.code()] = 0;
    if (!bounded) return false;
  }
  return true;
}

/// The literals of the first are marked. Tells whether the resolvent, if any, is short enough.
bool eliminator::resolve(clause_index positive, clause_index negative) {
  const std::size_t start = literals_.size();
  const clause_view second = sides_[1].rests[negative];
  brain_.meter.charge(1 + second.size() / 4);
  for (const quanton literal : second) {
    if (marked_[(~literal).code()] != 0) {
      literals_.resize(start);
      return true;
    }
    if (marked_[literal.code()] == 0) literals_.push_back(literal);
  }
  const clause_view first = sides_[0].rests[positive];
  literals_.insert(literals_.end(), first.begin(), first.end());
  resolvents_.push_back({literals_.size(), {sides_[0].ids[positive], sides_[1].ids[negative]}});
  return literals_.size() - start <= options_.eliminate_length;
}

}  // namespace bj
