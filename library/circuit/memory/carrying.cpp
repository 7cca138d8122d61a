#include "library/circuit/memory/carrying.h"

#include <algorithm>

#include "library/circuit/sweep/sweeper.h"

namespace bj::circuits {
namespace {

constexpr std::uint64_t bridging_conflicts = 2'000;
constexpr std::uint32_t bridging_rounds = 4;

class carrier {
 public:
  carrier(const stored_circuit& stored, substitution map, const netlist& circuit,
          const formula_link& link, const workshop& shop)
      : stored_(stored),
        circuit_(circuit),
        link_(link),
        map_(std::move(map)),
        names_(link.names),
        log_(link.log, names_),
        shop_{shop.options, shop.deducing, log_, shop.guard, counters_} {}

  bool check() {
    host_.clauses = cnf(circuit_.num_vars());
    for (const variable var : stored_.gates.gates()) {
      if (map_[var].constant()) continue;
      circuit_.each_clause_of(map_[var].var(),
                              [&](clause_view clause, clause_id id) { host_.add(clause, id); });
    }
    use_check checker(host_.clauses, shop_.guard);
    return stored_.proved.holding(map_, checker, shop_.guard).has_value();
  }

  /// Gives new variables to the gates without a place that those facts need.
  void name_guests(std::span<const stored_circuit::fact* const> wanted) {
    const netlist& gates = stored_.gates;
    std::vector<bool> needed(gates.num_vars());
    for (const stored_circuit::fact* const each : wanted) {
      needed[each->claim.var] = true;
      if (!each->claim.equal.constant()) needed[each->claim.equal.var()] = true;
    }
    mark_cone(gates, needed, shop_.guard);
    const auto has_name = [&](variable var) { return !map_[var].constant(); };
    for (const variable var : gates.gates()) {
      if (!needed[var] || has_name(var) || !std::ranges::all_of(gates.inputs_of(var), has_name) ||
          !can_be_guest(var)) {
        continue;
      }
      map_[var] = quanton(static_cast<variable>(names_.size()), false);
      names_.emplace_back(link_.next_new_variable++, false);
      guests_.push_back(var);
    }
  }

  void log_images() {
    for (const variable var : guests_) {
      stored_.gates.each_clause_of(
          var, [&](clause_view clause, clause_id) { add_renamed(images_.clauses, clause, map_); });
    }
    for (const stored_circuit::fact& each : stored_.facts) {
      const quanton equal = each.claim.equal;
      if (!map_[each.claim.var].constant() && (equal.constant() || !map_[equal.var()].constant()))
        facts_.push_back(&each);
    }
    std::ranges::sort(facts_, {}, &stored_circuit::fact::position);
    first_fact_ = images_.size();
    for (const stored_circuit::fact* const each : facts_) {
      for (clause_index part = 0; part < num_clauses(*each); ++part) {
        add_renamed(images_.clauses, stored_.proved.conclusions()[each->position + part], map_);
      }
    }
    shop_.guard.poll(4 * images_.clauses.num_literals());
    images_.ids =
        log_.derive_by_entailment({stored_.proved.source(), map_}, host_.ids, images_.clauses);
  }

  void sweep_guests(ticks allowance, merges& merged) {
    if (guests_.empty()) return;
    const netlist joined = with_guests();
    explorer patterns(shop_);
    patterns.take(joined);
    for (std::uint32_t round = 0; round < bridging_rounds; ++round) patterns.run();
    piece_board unused;
    sweeper pass(joined, {}, patterns, nullptr,
                 {.conflicts = bridging_conflicts,
                  .allowance = allowance,
                  .first_examined = circuit_.num_vars()},
                 {names_, link_.log, unused}, shop_);
    while (pass.step()) shop_.guard.poll(1);
    for (const equality& each : pass.proved()) {
      if (each.var >= circuit_.num_vars()) merged.add(each);
    }
  }

  std::vector<carried_fact> run(std::span<const stored_circuit::fact* const> wanted,
                                ticks allowance) {
    if (!check()) return {};
    name_guests(wanted);
    log_images();
    merges merged(static_cast<variable>(names_.size()), log_, shop_.guard);
    sweep_guests(allowance, merged);
    std::vector<carried_fact> carried;
    clause_index next = first_fact_;
    logged_clauses own;
    for (const stored_circuit::fact* const each : facts_) {
      own.clear();
      for (const clause_index end = next + num_clauses(*each); next < end; ++next) {
        merged.rewrite(images_.clauses[next], images_.ids[next], own);
      }
      if (const std::optional<equality> claim = as_equality(own)) carried.push_back({*claim, each});
    }
    return carried;
  }

  std::uint64_t conflicts() const { return counters_.conflicts; }

 private:
  static clause_index num_clauses(const stored_circuit::fact& stored) {
    return stored.claim.equal.constant() ? 1 : 2;
  }

  /// Whether its clauses have both signs of its output, and their images no variable twice.
  bool can_be_guest(variable var) const {
    std::vector<variable> inputs;
    for (const variable input : stored_.gates.inputs_of(var)) inputs.push_back(map_[input].var());
    std::ranges::sort(inputs);
    std::array<bool, 2> has_sign{};
    stored_.gates.each_clause_of(
        var, [&](clause_view clause, clause_id) { has_sign[clause[0].negative()] = true; });
    return has_sign[0] && has_sign[1] && std::ranges::adjacent_find(inputs) == inputs.end();
  }

  netlist with_guests() const {
    netlist joined(static_cast<variable>(names_.size()));
    for (const variable var : circuit_.gates()) joined.copy_gate(circuit_, var);
    shop_.guard.poll(circuit_.num_literals());
    for (clause_index at = 0; at < first_fact_; ++at) {
      joined.add_clause(images_.clauses[at], images_.ids[at]);
      if (at + 1 == first_fact_ ||
          images_.clauses[at + 1][0].var() != images_.clauses[at][0].var()) {
        joined.close_gate(netlist::kind::full);
      }
    }
    return joined;
  }

  /// One unit, or the two clauses of an equivalence, over wires of the circuit.
  std::optional<equality> as_equality(const logged_clauses& clauses) const {
    if (clauses.size() == 0 || clauses.clauses[0].size() != clauses.size()) return std::nullopt;
    const equality claim =
        equality::stated_by(clauses.clauses[0], clauses.ids.front(), clauses.ids.back());
    return claim.var < circuit_.num_vars() ? std::optional(claim) : std::nullopt;
  }

  const stored_circuit& stored_;
  const netlist& circuit_;
  formula_link link_;
  /// Into the circuit's wires, and the guests after those.
  substitution map_;
  substitution names_;
  proof_log log_;
  circuit_counters counters_;
  workshop shop_;
  logged_clauses host_;
  /// Gates of the stored circuit.
  std::vector<variable> guests_;
  std::vector<const stored_circuit::fact*> facts_;
  /// The clauses of the guests, and from `first_fact_` on those of the facts.
  logged_clauses images_;
  clause_index first_fact_ = 0;
};

}  // namespace

std::vector<carried_fact> carry_facts(const stored_circuit& stored, const substitution& map,
                                      std::span<const stored_circuit::fact* const> wanted,
                                      ticks allowance, const netlist& circuit,
                                      const formula_link& link, const workshop& shop) {
  carrier own(stored, map, circuit, link, shop);
  std::vector<carried_fact> carried = own.run(wanted, allowance);
  shop.counters.conflicts += own.conflicts();
  return carried;
}

}  // namespace bj::circuits
