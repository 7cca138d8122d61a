#include "library/circuit/sweep/piece.h"

#include "library/circuit/sweep/proof_lifter.h"
#include "library/kernel/entailment.h"
#include "library/kernel/lemma_maker.h"
#include "library/stabilizer/alignment/alignment.h"

namespace bj::circuits {
namespace {

constexpr ticks moment = 200'000;
/// Aligning two pieces may take this part of what the first took.
constexpr ticks share_for_copy = 8;

}  // namespace

piece::piece(const netlist& circuit, const equality& claim, const substitution& names, ticks budget,
             bool may_be_followed, watchdog& guard)
    : claim_(claim),
      named_claim_{names[claim.var].var(), image(names, claim.equal)},
      budget_(budget),
      may_be_followed_(may_be_followed) {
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
  own_claim_ = {one.var(), other};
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

bool piece::looks_like(const piece& proved) const {
  return formula_.size() == proved.formula_.size() &&
         formula_.num_literals() == proved.formula_.num_literals() &&
         names_.size() == proved.names_.size();
}

/// That its gates imply its claim. With no record, that is as good as the search's word.
lemma_ref piece::as_entailment(watchdog& guard) const {
  const cnf gates = formula_.first(static_cast<clause_index>(ids_.size()));
  cnf claimed;
  own_claim_.each_clause([&](clause_view clause, clause_id) { claimed.add(clause); });
  if (!core_) return lemma_maker::unchecked(gates, claimed, spent_);
  return lemma_maker::by_cases(
      {.clauses = entailment::statement(gates, claimed), .at_most_one = {}},
      {.last = {core_, identity(formula_.num_vars())}}, guard);
}

bool piece::follow(const piece& proved, proof_log& log, watchdog& guard,
                   circuit_counters& counters) {
  const substitution map =
      align_gates(proved.formula_, formula_, proved.spent_ / share_for_copy, guard).map;
  const lemma_ref stated = proved.as_entailment(guard);
  if (!stated || std::ranges::any_of(map, &quanton::constant)) return false;
  const entailment first(stated, guard);
  const cnf gates = formula_.first(static_cast<clause_index>(ids_.size()));
  use_check checker(gates, guard);
  if (!first.holding(map, checker, guard)) return false;

  cnf images;
  std::vector<bool> signs;
  for (const clause_view conclusion : first.conclusions()) {
    add_renamed(images, conclusion, map);
    for (const bool negative : {false, true}) {
      std::array<quanton, 2> room;
      if (std::ranges::is_permutation(own_claim_.clause(negative, room),
                                      images[images.size() - 1])) {
        signs.push_back(negative);
      }
    }
  }
  if (signs.size() != (claim_.equal.constant() ? 1 : 2) || signs.size() != images.size() ||
      (signs.size() == 2 && signs[0] == signs[1])) {
    return false;
  }
  const std::vector<clause_id> ids =
      proof_log(log, names_).derive_by_entailment({stated, map}, ids_, images);
  for (std::size_t at = 0; at < ids.size(); ++at) claim_.ids[signs[at]] = ids[at];
  ++counters.copies;
  answer_ = verdict::unsatisfiable;
  spent_ = proved.spent_;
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
  core_ = found->proved;
  ++counters.lemmas;
  counters.core_clauses += found->core.size();
}

}  // namespace bj::circuits
