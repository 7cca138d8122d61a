#include "library/circuit/memory/recollection.h"

#include <algorithm>

#include "library/stabilizer/alignment/alignment.h"
#include "skeleton/listing.h"

namespace bj::circuits {
namespace {

constexpr ticks least_recollecting = 2'000'000;
constexpr ticks recollecting_per_literal = 40;
/// Facts add this part of their work to the budget.
constexpr ticks share_of_facts = 8;
/// Looking for a fact may take this part of its work, or this much.
constexpr ticks share_of_root = 32;
constexpr ticks least_for_root = 10'000;
constexpr ticks listing_cost = 6'000;
/// A stored circuit may have this many times the literals of the one at hand, and some more.
constexpr std::size_t most_size_ratio = 4;
constexpr std::size_t size_in_any_case = 200'000;
constexpr std::size_t most_partners = 16;
/// The facts that roots have not led to are worth aligning and sweeping for, if they took this much
/// for each literal of the two circuits. Each of the two may take a part of their work.
constexpr ticks missed_per_literal = 200;
constexpr ticks share_for_aligning = 32;
constexpr ticks share_for_bridging = 8;
constexpr ticks most_for_bridging = 200'000'000;
constexpr ticks least_for_a_step = 500'000;
constexpr double least_common = 0.5;

}  // namespace

recollection::recollection(const netlist& circuit, const formula_link& link,
                           const wire_classes& classes, const memory_access& access,
                           std::vector<std::optional<known_fact>>& known, const workshop& shop)
    : circuit_(circuit),
      link_(link),
      classes_(classes),
      access_(access),
      known_(known),
      shop_(shop),
      budget_(least_recollecting + recollecting_per_literal * circuit.num_literals()) {}

const wire_shapes& recollection::shapes() {
  if (!shapes_) shapes_.emplace(circuit_, shop_.guard);
  return *shapes_;
}

void recollection::try_lemma(const digest& name) {
  open_budget();
  use_lemma(name);
  close_budget();
}

void recollection::try_lemmas_for(const equality& claim) {
  open_budget();
  for (std::size_t reach = 0; reach < listed_reaches && has_budget(); ++reach) {
    const digest key = key_of_claim(shapes(), claim, reach);
    shop_.guard.poll(100);
    if (!tried_.insert(key).second) continue;
    shop_.guard.poll(listing_cost);
    for (const digest& name : listed_under(*access_.store, key)) use_lemma(name);
  }
  close_budget();
}

void recollection::use_lemma(const digest& name) {
  if (!has_budget() || !tried_.insert(name).second) return;
  const std::optional<stored_circuit> stored =
      read_circuit(*access_.store, name,
                   size_in_any_case + most_size_ratio * circuit_.num_literals(), shop_.guard);
  if (!stored) return;
  known_.resize(circuit_.num_vars());
  covered_.resize(circuit_.num_vars());
  cone_matcher matcher(stored->gates, circuit_, shop_.guard);
  taken_.clear();
  const bool by_roots = use_by_roots(*stored, matcher);
  if ((use_by_alignment(*stored, matcher) || by_roots) && access_.may_write)
    access_.store->note_use(name);
}

/// A block may be there several times, and each needs a map of its own.
bool recollection::use_by_roots(const stored_circuit& stored, cone_matcher& matcher) {
  for (bool first = true;; first = false) {
    matcher.start_over();
    bool any_placed = false;
    // Nearly any wire has the shape of the shortest reach.
    const std::size_t reaches = first ? wire_shapes::depths.size() : listed_reaches;
    for (std::size_t reach = 0; reach < reaches; ++reach) {
      for (const stored_circuit::fact& hard : stored.hard_facts()) {
        if (!has_budget() || !place_roots(stored, hard, reach, matcher)) continue;
        any_placed = true;
        deadline_ += hard.work / share_of_facts;
      }
    }
    if (!any_placed) return !first;
    for (const stored_circuit::fact& each : stored.facts) {
      const quanton root = matcher.map()[each.claim.var];
      if (!root.constant()) covered_[root.var()] = true;
    }
    if (!take(carry_facts(stored, matcher.map(), {}, 0, circuit_, link_, shop_))) return !first;
  }
}

/// For blocks whose inputs look alike from above, or whose logic has been rewritten.
bool recollection::use_by_alignment(const stored_circuit& stored, cone_matcher& matcher) {
  std::vector<const stored_circuit::fact*> missed;
  ticks work = 0;
  for (const stored_circuit::fact& hard : stored.hard_facts()) {
    if (taken_.contains(&hard)) continue;
    missed.push_back(&hard);
    work += hard.work;
  }
  const cnf& premises = stored.proved.premises();
  const std::size_t literals = premises.num_literals() + circuit_.num_literals();
  if (!has_budget() || work < (access_.keeps_all ? 1 : missed_per_literal * literals)) return false;
  const ticks budget =
      least_for_a_step + std::min(work / share_for_aligning, missed_per_literal * literals);
  const alignment aligned =
      align_gates(premises, circuit_.gate_clauses().clauses, budget, shop_.guard);
  if (aligned.kept < least_common) return false;
  matcher.place_inputs(aligned.map);
  const ticks allowance = least_for_a_step + std::min(work / share_for_bridging, most_for_bridging);
  return take(carry_facts(stored, matcher.map(), missed, allowance, circuit_, link_, shop_));
}

/// Tries the candidates of the circuit that have the shape of a stored claim.
bool recollection::place_roots(const stored_circuit& stored, const stored_circuit::fact& hard,
                               std::size_t reach, cone_matcher& matcher) {
  const equality& claim = hard.claim;
  const quanton root(claim.var, false);
  if (matcher.is_placed(root) && matcher.is_placed(claim.equal)) return false;
  const auto is_like = [&](variable wire, quanton own) {
    return shapes().of({wire, false}, reach) == stored.shapes.of(own, reach);
  };
  bool is_aimed = false;
  const auto fits = [&](variable wire, quanton partner) {
    if (!std::exchange(is_aimed, true)) matcher.aim(std::array{root, claim.equal});
    return matcher.place(std::array{quanton(wire, false), partner});
  };
  shop_.guard.poll(circuit_.gates().size() / 2);
  const ticks end =
      std::min(deadline_, shop_.guard.spent() + least_for_root + hard.work / share_of_root);
  for (const variable wire : circuit_.gates()) {
    if (!is_like(wire, root) || covered_[wire]) continue;
    if (shop_.guard.spent() > end) break;
    if (claim.equal.constant()) {
      if (classes_.seems_constant(wire) && fits(wire, claim.equal)) return true;
      continue;
    }
    const std::span<const variable> members = classes_.class_of(wire);
    for (const variable other : members.first(std::min(members.size(), most_partners))) {
      const bool is_input = stored.gates.kind_of(claim.equal.var()) == netlist::kind::input;
      if (other == wire || other == classes_.zero() || (!is_input && !is_like(other, claim.equal)))
        continue;
      if (fits(wire, {other, false})) return true;
    }
  }
  return false;
}

/// Whether a sweep could have made that merge.
bool recollection::is_usable(const equality& claim) const {
  const netlist::kind made = circuit_.kind_of(claim.var);
  if (made == netlist::kind::one_sided) {
    return (claim.equal ^ circuit_.first_output(claim.var).negative()) == quanton::truth();
  }
  return made == netlist::kind::full &&
         (claim.equal.constant() ||
          circuit_.kind_of(claim.equal.var()) != netlist::kind::one_sided);
}

/// Tells whether any is new.
bool recollection::take(const std::vector<carried_fact>& carried) {
  bool any = false;
  for (const auto& [claim, source] : carried) {
    taken_.insert(source);
    if (known_[claim.var] || !is_usable(claim)) continue;
    known_[claim.var] = {claim, source->work};
    shop_.counters.recalled_work += source->work;
    any = true;
  }
  if (any) ++shop_.counters.finds;
  return any;
}

}  // namespace bj::circuits
