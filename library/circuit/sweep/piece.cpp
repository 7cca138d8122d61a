#include "library/circuit/sweep/piece.h"

#include "library/circuit/sweep/proof_lifter.h"

namespace bj::circuits {
namespace {

constexpr ticks moment = 200'000;

}  // namespace

piece::piece(const netlist& circuit, const equality& claim, const substitution& names, ticks budget,
             watchdog& guard)
    : claim_(claim),
      named_claim_{names[claim.var].var(), image(names, claim.equal)},
      budget_(budget) {
  std::vector<bool> cone(circuit.num_vars());
  cone[claim.var] = true;
  if (!claim.equal.constant()) cone[claim.equal.var()] = true;
  mark_cone(circuit, cone, guard);
  substitution wires;
  for (variable var = 0; var < circuit.num_vars(); ++var) {
    if (!cone[var]) continue;
    if (circuit.kind_of(var) == netlist::kind::input) inputs_.emplace_back(wires.size(), var);
    wires.emplace_back(var, false);
  }
  guard.poll(circuit.num_vars() / 2);
  names_ = compose(wires, names);
  const substitution inward = inverse(wires, circuit.num_vars());
  for (const quanton wire : wires) {
    circuit.each_clause_of(wire.var(), [&](clause_view clause, clause_id id) {
      guard.poll(clause.size());
      add_renamed(formula_, clause, inward);
      ids_.push_back(id);
    });
  }
  const quanton one = image(inward, {claim.var, false});
  const quanton other = image(inward, claim.equal);
  if (other.constant()) {
    formula_.add({one ^ (other == quanton::truth())});
  } else {
    formula_.add({one, other});
    formula_.add({~one, ~other});
  }
}

bool piece::advance(const deducing_options& options, proof_log& log, watchdog& guard,
                    circuit_counters& counters) {
  const ticks before = guard.spent();
  if (!search_) {
    deducing_options own = options;
    own.track = log.active() ? tracking::capped : tracking::none;
    search_.emplace(own, guard).add(formula_);
  }
  answer_ = search_->solve(moment);
  guard.poll(0);
  spent_ += guard.spent() - before;
  counters.piece_work += guard.spent() - before;
  if (answer_ == verdict::unknown && spent_ < budget_) return false;
  counters.conflicts += search_->counters().conflicts;

  if (answer_ == verdict::satisfiable) {
    const model values = search_->values();
    for (const auto& [own, wire] : inputs_) example_.emplace_back(wire, !values[own]);
  } else if (answer_ == verdict::unsatisfiable && log.active()) {
    lift_refutation(log, guard, counters);
  }
  search_.reset();
  ended_ = true;
  return true;
}

/// Without its record the claim has no proof, and so stays open.
void piece::lift_refutation(proof_log& log, watchdog& guard, circuit_counters& counters) {
  watchdog checking = guard.aside();
  proof_lifter lifter(formula_, ids_, names_, named_claim_, log, checking);
  const std::optional<refutation> found = search_->refuted(
      formula_, 0, checking, [&](const step_record::step& step) { lifter.lift(step); });
  claim_.ids = lifter.finish();
  if (!found) {
    answer_ = verdict::unknown;
    return;
  }
  ++counters.lemmas;
  counters.core_clauses += found->core.size();
}

}  // namespace bj::circuits
