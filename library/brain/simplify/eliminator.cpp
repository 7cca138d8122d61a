#include "library/brain/simplify/eliminator.h"

#include <algorithm>

namespace bj {
namespace {

/// Variables that occur more often, and longer resolvents, hardly ever pay.
constexpr std::uint32_t most_occurrences = 1000;
constexpr std::size_t longest_resolvent = 100;
/// An elimination that adds clauses must make none longer than this. That lets the gates of a full
/// adder merge, but keeps parities from growing wide, which cost several times the conflicts.
constexpr std::size_t longest_added = 4;

}  // namespace

eliminator::eliminator(brain& state, const deducing_options& options, elimination_stack& stack,
                       std::uint32_t growth)
    : brain_(state),
      options_(options),
      stack_(stack),
      growth_(growth),
      index_(state),
      subsumer_(state, index_),
      gates_(state, index_),
      marked_(state.num_codes()) {}

bool eliminator::run(ticks limit) {
  // Half the effort at most, so that a large formula gets its eliminations too.
  tidy(brain_.meter.spent() + (limit - std::min(limit, brain_.meter.spent())) / 2);
  index_.changed.clear();
  if (!options_.eliminate) return true;
  for (variable var = 0; var < brain_.num_vars(); ++var) {
    brain_.meter.poll(2);
    schedule(var);
  }

  while (!queue_.empty() && !brain_.refuted() && brain_.meter.spent() < limit) {
    const auto [old_cost, var] = queue_.top();
    queue_.pop();
    brain_.meter.poll(10);
    if (!brain_.is_free(var) || !brain_.flags(var).touched) continue;
    if (cost(var) > old_cost) {
      schedule(var);
      continue;
    }
    brain_.flags(var).touched = false;
    try_to_eliminate(var);
    tidy(limit);
  }
  return queue_.empty();
}

std::uint64_t eliminator::cost(variable var) const {
  const std::uint64_t positive = index_.count({var, false});
  const std::uint64_t negative = index_.count({var, true});
  return positive * negative + positive + negative;
}

void eliminator::schedule(variable var) {
  const brain::variable_flags flags = brain_.flags(var);
  if (!brain_.is_free(var) || flags.frozen || !flags.touched) return;
  if (index_.count({var, false}) + index_.count({var, true}) > most_occurrences) return;
  brain_.meter.charge(4);
  queue_.emplace(cost(var), var);
}

void eliminator::tidy(ticks limit) {
  if (options_.subsume) subsumer_.run(limit);
  index_.propagate();
  for (const variable var : index_.relieved) {
    if (std::exchange(marked_[2 * std::size_t{var}], 1) == 0) schedule(var);
    brain_.meter.poll(1);
  }
  for (const variable var : index_.relieved) marked_[2 * std::size_t{var}] = 0;
  index_.relieved.clear();
}

void eliminator::try_to_eliminate(variable var) {
  gate_clauses_.clear();
  if (options_.gates) gate_clauses_ = gates_.find(var);
  const quanton pivot(var, false);
  if (!resolve_all(pivot)) return;

  clauses_.clear();
  for (const quanton literal : {pivot, ~pivot}) {
    for (const occurrence entry : index_[literal]) clauses_.push_back(entry.ref);
  }
  std::size_t start = 0;
  for (const resolvent& made : resolvents_) {
    index_.add(clause_view(literals_).subspan(start, made.end - start), made.hints);
    start = made.end;
  }
  for (const neuron_ref ref : clauses_) index_.forget(ref);
  stack_.eliminate(var, clauses_);
  ++brain_.counters.eliminated;
  if (!gate_clauses_.empty()) ++brain_.counters.eliminated_gates;
}

bool eliminator::resolve_all(quanton pivot) {
  literals_.clear();
  resolvents_.clear();
  longest_ = 0;
  const auto in_gate = [&](neuron_ref ref) {
    return std::find(gate_clauses_.begin(), gate_clauses_.end(), ref) != gate_clauses_.end();
  };
  const std::size_t most = std::size_t{index_.count(pivot)} + index_.count(~pivot) + growth_;

  for (const occurrence positive : index_[pivot]) {
    const neuron& first = brain_.neurons[positive.ref];
    const bool first_in_gate = in_gate(positive.ref);
    brain_.meter.poll(2 + first.size);
    for (const quanton literal : first) marked_[literal.code()] = 1;
    bool bounded = true;
    for (const occurrence negative : index_[~pivot]) {
      brain_.meter.poll(1 + gate_clauses_.size() / 8);
      if (!gate_clauses_.empty() && in_gate(negative.ref) == first_in_gate) continue;
      bounded = resolve(first, brain_.neurons[negative.ref], pivot) && resolvents_.size() <= most;
      if (!bounded) break;
    }
    for (const quanton literal : first) marked_[literal.code()] = 0;
    if (!bounded) return false;
  }
  return resolvents_.size() + growth_ <= most || longest_ <= longest_added;
}

/// The literals of `first` are marked. Tells whether the resolvent, if any, is short enough.
bool eliminator::resolve(const neuron& first, const neuron& second, quanton pivot) {
  const std::size_t start = literals_.size();
  brain_.meter.charge(1 + second.size / 2);
  for (const quanton literal : second) {
    if (literal == ~pivot || marked_[literal.code()] != 0) continue;
    if (marked_[(~literal).code()] != 0) {
      literals_.resize(start);
      return true;
    }
    literals_.push_back(literal);
  }
  for (const quanton literal : first) {
    if (literal != pivot) literals_.push_back(literal);
  }
  resolvents_.push_back({literals_.size(), {first.id, second.id}});
  longest_ = std::max(longest_, literals_.size() - start);
  return longest_ <= longest_resolvent;
}

}  // namespace bj
