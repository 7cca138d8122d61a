#include "library/brain/simplify/vivifier.h"

#include <algorithm>
#include <array>
#include <utility>

namespace bj {
namespace {

// The shares of the effort, in percent. What one group leaves goes to the next.
constexpr ticks first_tier_share = 30;
constexpr ticks second_tier_share = 40;
constexpr ticks third_tier_share = 10;
constexpr ticks original_share = 20;
/// Bounds the time to sort them, and is more than one round gets through.
constexpr std::size_t most_candidates = 50'000;

}  // namespace

void vivifier::run(ticks effort) {
  const std::array<std::pair<group, ticks>, 4> shares{{{group::original, original_share},
                                                       {group::first_tier, first_tier_share},
                                                       {group::second_tier, second_tier_share},
                                                       {group::third_tier, third_tier_share}}};
  ticks limit = brain_.meter.spent();
  for (const auto& [wanted, share] : shares) {
    const ticks before = brain_.meter.spent();
    const std::vector<neuron_ref> candidates = schedule(wanted);
    limit += brain_.meter.spent() - before + effort * share / 100;
    for (const neuron_ref ref : candidates) {
      if (brain_.meter.spent() >= limit || brain_.refuted()) break;
      vivify(ref);
    }
    brain_.backtrack(0);
  }
  brain_.collect();
}

vivifier::group vivifier::group_of(const neuron& cell) const {
  if (!cell.learned) return group::original;
  if (cell.glue <= options_.tier1_glue) return group::first_tier;
  return cell.glue <= options_.tier2_glue ? group::second_tier : group::third_tier;
}

std::vector<neuron_ref> vivifier::schedule(group wanted) {
  struct candidate {
    /// The ranks of its three most frequent literals.
    std::array<std::uint64_t, 3> ranks;
    neuron_ref ref;
  };
  std::vector<candidate> candidates;
  counts_.assign(brain_.num_codes(), 0);
  const auto for_each_member = [&](auto visit) {
    brain_.for_each_neuron(
        [&](neuron_ref ref, neuron& cell) {
          if (group_of(cell) == wanted) visit(ref, cell);
        },
        wanted == group::original ? neuron_arena::first : brain_.first_learned());
  };
  for_each_member([&](neuron_ref ref, const neuron& cell) {
    if (cell.vivified || candidates.size() == most_candidates) return;
    candidates.push_back({{}, ref});
    for (const quanton literal : cell) ++counts_[literal.code()];
  });
  if (candidates.empty()) for_each_member([](neuron_ref, neuron& cell) { cell.vivified = false; });

  for (candidate& entry : candidates) {
    brain_.meter.poll(20 + brain_.neurons[entry.ref].size);
    entry.ranks.fill(~std::uint64_t{0});
    for (const quanton literal : brain_.neurons[entry.ref]) {
      std::uint64_t carried = rank(literal);
      for (std::uint64_t& kept : entry.ranks) {
        carried = std::max(carried, std::exchange(kept, std::min(kept, carried)));
      }
    }
  }
  std::sort(candidates.begin(), candidates.end(),
            [](const candidate& one, const candidate& other) { return one.ranks < other.ranks; });
  std::vector<neuron_ref> refs;
  refs.reserve(candidates.size());
  for (const candidate& entry : candidates) refs.push_back(entry.ref);
  return refs;
}

/// Orders the literals, and undoes any level where the neuron itself fired. Tells whether to go on.
bool vivifier::prepare(neuron_ref ref) {
  neuron& cell = brain_.neurons[ref];
  cell.vivified = true;
  brain_.meter.poll(4 * ticks{cell.size});
  literals_.clear();
  for (const quanton literal : cell) {
    const prop_signal& fired = brain_.signal(literal.var());
    if (brain_.is_open(literal) || fired.level > 0) {
      literals_.push_back(literal);
      const bool is_cause = fired.why.is_neuron() && fired.why.clause == ref;
      if (brain_.is_true(literal) && is_cause) brain_.backtrack(fired.level - 1);
    } else if (brain_.is_true(literal)) {
      brain_.remove(ref);
      return false;
    }
  }
  std::sort(literals_.begin(), literals_.end(),
            [&](quanton one, quanton other) { return rank(one) < rank(other); });
  return true;
}

void vivifier::vivify(neuron_ref ref) {
  if (!prepare(ref)) return;
  neuron_ref conflict = no_neuron;
  const quanton* implied = nullptr;
  std::uint32_t level = 0;
  for (const quanton& literal : literals_) {
    if (level < brain_.level() && brain_.level_data(level + 1).choice == ~literal) {
      ++level;
      continue;
    }
    if (brain_.is_false(literal) && brain_.signal(literal.var()).level <= level) continue;
    brain_.backtrack(level);
    if (brain_.is_true(literal)) {
      implied = &literal;
      break;
    }
    brain_.choose(~literal);
    ++level;
    conflict = brain_.propagate_without(ref);
    if (conflict != no_neuron) break;
  }

  if (implied != nullptr) {
    tracer_.trace({implied, 1});
    tracer_.clause.insert(tracer_.clause.begin(), *implied);
    return conclude(ref, brain_.signal(implied->var()).why, brain_.causes(implied->var()));
  }
  if (conflict != no_neuron) {
    tracer_.trace_conflict(conflict);
    brain_.backtrack(level - 1);
    return conclude(ref, cause::of(conflict), brain_.neurons[conflict].fibres());
  }
  // The neuron itself is false, and the last level lacks what it would have fired.
  if (level < literals_.size()) tracer_.trace_conflict(ref);
  brain_.backtrack(level - 1);
  if (level < literals_.size()) return replace(ref);
  try_last_literal(ref);
}

/// All others are false.
void vivifier::try_last_literal(neuron_ref ref) {
  const std::uint32_t level = brain_.level();
  brain_.choose(literals_.back(), cause::of(ref));
  const neuron_ref conflict = brain_.propagate();
  if (conflict != no_neuron) tracer_.trace_conflict(conflict);
  brain_.backtrack(level);
  if (conflict != no_neuron) replace(ref);
}

/// The tracer has a part of the candidate that follows without it, in the end by the clause `last`.
void vivifier::conclude(neuron_ref ref, cause last, clause_view last_literals) {
  const neuron& cell = brain_.neurons[ref];
  neuron* const last_cell = last.is_neuron() ? &brain_.neurons[last.clause] : nullptr;
  if ((last_cell == nullptr || !last_cell->garbage) && is_within_candidate(last_literals)) {
    if (last_cell != nullptr && cell.learned) {
      last_cell->glue = std::min(last_cell->glue, cell.glue);
      last_cell->idle = std::min(last_cell->idle, cell.idle);
    } else if (last_cell != nullptr) {
      brain_.promote(*last_cell);
    }
    brain_.remove(ref);
    ++brain_.counters.subsumed;
    return;
  }
  if (tracer_.clause.size() < literals_.size()) return replace(ref);
  // A clause of the formula may go only for others that will stay.
  const auto has_lasting_cause = [&](variable var) { return is_lasting(brain_.signal(var).why); };
  if (cell.learned || (is_lasting(last) && std::ranges::all_of(tracer_.chain, has_lasting_cause))) {
    brain_.remove(ref);
    ++brain_.counters.implied;
  }
}

bool vivifier::is_lasting(cause why) const {
  if (why.is_binary()) return true;
  return !brain_.neurons[why.clause].learned && !brain_.neurons[why.clause].garbage;
}

bool vivifier::is_within_candidate(clause_view clause) const {
  const auto by_rank = [&](quanton literal) { return rank(literal); };
  return std::ranges::all_of(clause, [&](quanton literal) {
    return std::ranges::binary_search(literals_, rank(literal), {}, by_rank);
  });
}

void vivifier::replace(neuron_ref ref) {
  const std::vector<quanton>& clause = tracer_.clause;
  if (clause.size() == 1) {
    brain_.backtrack(0);
    brain_.fix(clause[0], tracer_.hints);
  } else {
    // Both watched literals must be open. The signals outlast the backtracking so far.
    brain_.backtrack(brain_.signal(clause[1].var()).level - 1);
    const std::uint32_t glue = std::min<std::uint32_t>(
        brain_.neurons[ref].glue, static_cast<std::uint32_t>(clause.size() - 1));
    if (const cause made = brain_.learn(clause, tracer_.hints, glue); made.is_neuron()) {
      neuron& shorter = brain_.neurons[made.clause];
      shorter.vivified = true;
      shorter.idle = brain_.neurons[ref].idle;
      if (!brain_.neurons[ref].learned) brain_.promote(shorter);
    }
  }
  brain_.remove(ref);
  ++brain_.counters.vivified;
  if (brain_.level() == 0) brain_.settle();
}

}  // namespace bj
