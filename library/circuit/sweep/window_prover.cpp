#include "library/circuit/sweep/window_prover.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj::circuits {
namespace {

/// In conflicts.
constexpr std::uint64_t restart_interval = 30;
constexpr std::uint32_t most_kept_glue = 5;
/// The ticks between reductions, for each that one takes.
constexpr ticks reduction_pause = 12;
/// Hard proofs in a row, as along a divider, live on each other's clauses: dropping those five
/// times as often took over twice the work.
constexpr std::uint64_t reductions_per_drop = 8;

}  // namespace

window_prover::window_prover(const netlist& circuit, const workshop& shop)
    : circuit_(circuit),
      counters_(shop.counters),
      brain_(shop.log, shop.guard),
      analyzer_(brain_, false),
      tracer_(brain_),
      flags_(circuit.num_vars()) {
  brain_.grow_gradually(circuit.num_vars());
  // A window stays in the cache, however large the circuit is.
  brain_.meter.set_size(0);
  analyzer_.grow(circuit.num_vars());
  heap_.grow(circuit.num_vars());
  for (variable var = 0; var < circuit.num_vars(); ++var) brain_.hide(var);
}

void window_prover::open() {
  for (const variable member : members_) {
    flags_[member].member = flags_[member].inner = false;
    if (brain_.is_open({member, false})) brain_.hide(member);
  }
  brain_.meter.poll(10 + members_.size() / 2);
  members_.clear();
  next_member_ = num_inner_ = 0;
  if (brain_.meter.spent() >= next_reduction_) reduce();
}

void window_prover::aim(variable var, quanton equal) {
  claim_ = {var, equal};
  proved_ = {};
  admit(var);
  if (!equal.constant()) admit(equal.var());
}

/// Unloads the gates that no window has had of late, since a wire with many readers would pass over
/// all their watches. Less often it drops the learned clauses that are not in use.
void window_prover::reduce() {
  const bool drops_learned = ++reductions_ % reductions_per_drop == 0;
  const auto is_retired = [&](quanton literal) { return flags_[literal.var()].retired; };
  const auto is_idle = [&](quanton literal) { return !flags_[literal.var()].was_member; };
  brain_.for_each_neuron([&](neuron_ref ref, neuron& cell) {
    const bool stale = cell.learned
                           ? drops_learned && (cell.glue > most_kept_glue || cell.idle++ > 0)
                           : !constrained_ && std::any_of(cell.begin(), cell.end(), is_idle);
    if (stale || std::any_of(cell.begin(), cell.end(), is_retired)) brain_.remove(ref);
  });
  brain_.remove_binaries_if([&](quanton one, quanton other) {
    return is_retired(one) || is_retired(other) ||
           (!constrained_ && (is_idle(one) || is_idle(other)));
  });
  for (wire_flags& wire : flags_) {
    wire.loaded = wire.loaded && !wire.retired && (wire.was_inner || constrained_);
    wire.was_member = wire.was_inner = false;
  }
  brain_.collect();
  next_reduction_ =
      brain_.meter.spent() + reduction_pause * (ticks{brain_.neurons.end()} / 2 +
                                                2 * brain_.num_original() + circuit_.num_vars());
}

void window_prover::admit(variable var) {
  if (flags_[var].member) return;
  flags_[var].member = flags_[var].was_member = true;
  members_.push_back(var);
  if (brain_.value({var, false}) == truth::hidden) brain_.reveal(var);
}

void window_prover::widen(std::size_t num_gates, shape order) {
  for (; next_member_ < members_.size(); ++next_member_) {
    if (order == shape::highest_first && num_inner_ < num_gates) {
      const std::span<variable> frontier = std::span(members_).subspan(next_member_);
      const auto highest = std::ranges::max_element(frontier);
      // Numbers go by level, so hardly a gate is left to pick.
      if (circuit_.kind_of(*highest) == netlist::kind::input) order = shape::nearest_first;
      std::swap(frontier.front(), *highest);
      brain_.meter.charge(frontier.size() / 8);
    }
    const variable var = members_[next_member_];
    if (circuit_.kind_of(var) == netlist::kind::input) continue;
    if (num_inner_ == num_gates) break;
    ++num_inner_;
    flags_[var].inner = flags_[var].was_inner = true;
    for (const variable input : circuit_.inputs_of(var)) admit(input);
    brain_.meter.poll(3);
    if (flags_[var].loaded) continue;
    flags_[var].loaded = true;
    circuit_.each_clause_of(var, [&](clause_view clause, clause_id id) { load(clause, id); });
  }
}

std::optional<variable> window_prover::next_gate() const {
  return is_whole_cone() ? std::nullopt : std::optional(members_[next_member_]);
}

void window_prover::load(clause_view clause, clause_id id) {
  brain_.insert(clause, brain_.log.copy_of(clause, id, brain_.meter.guard()));
  brain_.meter.charge(2 + clause.size());
}

void window_prover::constrain(clause_view clause, clause_id id) {
  constrained_ = true;
  load(clause, id);
}

std::optional<quanton> window_prover::fixed_value(variable var) const {
  if (brain_.is_true({var, false})) return quanton::truth();
  if (brain_.is_false({var, false})) return quanton::falsity();
  return std::nullopt;
}

verdict window_prover::search(std::uint64_t conflicts, ticks work) {
  conflicts_left_ = conflicts;
  deadline_ = brain_.meter.after(work);
  ++counters_.queries;
  verdict answer = verdict::unsatisfiable;
  for (const bool negative : {false, true}) {
    std::array<quanton, 2> room;
    const clause_view clause = claim_.clause(negative, room);
    if (clause.empty() || proved_[negative]) continue;
    answer = refute(clause, claim_.ids[negative]);
    end_search();
    proved_[negative] = answer == verdict::unsatisfiable;
    if (!proved_[negative]) break;
  }
  brain_.meter.report();
  return answer;
}

/// Assumes the negation of `clause`. If that fails, `id` is the clause's in the log.
verdict window_prover::refute(clause_view clause, clause_id& id) {
  for (std::uint64_t since_restart = 0;;) {
    if (brain_.level() == 0) {
      if (!brain_.settle()) return verdict::unknown;
      justified_ = brain_.trail().size();
    } else if (const neuron_ref conflict = brain_.propagate(); conflict != no_neuron) {
      if (conflicts_left_ == 0 || brain_.meter.spent() > deadline_) return verdict::unknown;
      --conflicts_left_;
      ++since_restart;
      learn_from(conflict);
      continue;
    }
    if (brain_.level() < clause.size()) {
      const quanton literal = clause[brain_.level()];
      if (brain_.is_true(literal)) {
        id = conclude(clause, literal);
        return verdict::unsatisfiable;
      }
      brain_.choose(~literal);
    } else if (since_restart >= restart_interval) {
      since_restart = 0;
      backtrack(static_cast<std::uint32_t>(clause.size()));
    } else if (const std::optional<quanton> choice = next_choice()) {
      brain_.choose(*choice);
    } else {
      break;
    }
  }
  example_.clear();
  for (const quanton literal : brain_.trail().subspan(brain_.level_data(1).start)) {
    if (!flags_[literal.var()].inner) example_.push_back(literal);
  }
  return verdict::satisfiable;
}

/// `failed` is a literal of `clause` that follows from the negation of those before it.
clause_id window_prover::conclude(clause_view clause, quanton failed) {
  if (brain_.signal(failed.var()).level == 0) {
    tracer_.hints.assign(1, brain_.unit_of(failed.var()));
  } else {
    tracer_.trace({&failed, 1});
  }
  return brain_.derive(clause, tracer_.hints);
}

void window_prover::learn_from(neuron_ref conflict) {
  ++counters_.conflicts;
  const learned_clause& learned = analyzer_.analyze(conflict);
  heap_.bump(learned.involved);
  brain_.meter.charge(2 * learned.involved.size());
  backtrack(learned.level);
  brain_.assert_learned(learned.literals, learned.hints, learned.glue);
}

void window_prover::backtrack(std::uint32_t level) {
  if (level >= brain_.level()) return;
  const std::size_t start = brain_.level_data(level + 1).start;
  for (const quanton literal : brain_.trail().subspan(start)) {
    wire_flags& wire = flags_[literal.var()];
    wire.negative_phase = literal.negative();
    if (wire.relevant) heap_.insert(literal.var());
  }
  brain_.meter.charge(brain_.trail().size() - start);
  justified_ = std::min(justified_, start);
  brain_.backtrack(level);
}

/// Makes relevant the open variables of each clause of a gate that its output leaves unsatisfied.
void window_prover::justify(quanton assigned) {
  brain_.meter.charge(1);
  if (!flags_[assigned.var()].inner) return;
  circuit_.each_clause_of(assigned.var(), [&](clause_view clause, clause_id) {
    brain_.meter.charge(1);
    if (clause[0] == assigned) return;
    if (std::ranges::any_of(clause, [&](quanton literal) { return brain_.is_true(literal); }))
      return;
    for (const quanton literal : clause) {
      if (brain_.is_open(literal)) make_relevant(literal.var());
    }
  });
}

void window_prover::make_relevant(variable var) {
  if (flags_[var].relevant) return;
  flags_[var].relevant = true;
  relevant_.push_back(var);
  heap_.insert(var);
}

std::optional<quanton> window_prover::next_choice() {
  // A constraint can be false although every gate's output is forced.
  if (constrained_ && relevant_.empty()) {
    for (const variable var : members_) make_relevant(var);
    brain_.meter.charge(members_.size());
  }
  while (justified_ < brain_.trail().size()) justify(brain_.trail()[justified_++]);
  for (; !heap_.empty(); heap_.pop()) {
    brain_.meter.charge(4);
    const variable var = heap_.top();
    if (brain_.is_open({var, false})) return quanton(var, flags_[var].negative_phase);
  }
  return std::nullopt;
}

void window_prover::end_search() {
  for (const variable var : relevant_) flags_[var].relevant = false;
  relevant_.clear();
  heap_.clear();
  backtrack(0);
}

}  // namespace bj::circuits
