#include "library/circuit/sweep/constraint_prober.h"

#include <algorithm>
#include <bit>

#include "library/circuit/sweep/window_prover.h"
#include "library/formula/random.h"

namespace bj::circuits {
namespace {

constexpr std::size_t longest_probed = 4;
/// Enough for two parities that are made of three ANDs each.
constexpr std::size_t gates_in_probe = 8;
constexpr std::size_t most_wires_in_probe = 24;
/// Its budget: so much for each literal of the circuit, and more for each result.
constexpr ticks probing_per_literal = 5;
constexpr ticks worth_of_result = 2'000;
constexpr std::uint64_t conflicts_in_probe = 50;
constexpr ticks work_in_probe = 1'000'000;
/// Of those that a wire has, the latest so many are looked at.
constexpr std::size_t most_constraints_of_wire = 16;
/// Fewer patterns suggest too much that is false.
constexpr int least_patterns = 16;

class constraint_prober {
 public:
  constraint_prober(const netlist& circuit, const workshop& shop)
      : circuit_(circuit),
        guard_(shop.guard),
        prover_(circuit, shop),
        ranks_(circuit.num_vars()),
        places_(circuit.num_vars(), outside),
        latest_(circuit.num_vars(), none),
        has_result_(circuit.num_vars()) {
    std::uint32_t rank = 0;
    for (const variable var : circuit.gates()) ranks_[var] = ++rank;
    for (clause_index at = 0; at < circuit.constraints.size(); ++at) {
      const clause_view clause = circuit.constraints.clauses[at];
      if (clause.size() <= longest_probed) enter(clause, circuit.constraints.ids[at], true);
    }
  }

  consequences run() && {
    const ticks end =
        guard_.spent() + work_in_probe + probing_per_literal * circuit_.num_literals();
    for (clause_index at = 0; at < constraints_.size(); ++at) {
      if (guard_.spent() > end + worth_of_result * found_.proved.size()) break;
      if (states_[at].worth_probing) probe(at);
      if ((found_.refutation = prover_.refutation())) break;
    }
    prover_.close();
    std::ranges::sort(found_.proved, {}, [&](const equality& each) { return order_of(each.var); });
    return std::move(found_);
  }

 private:
  static constexpr std::uint32_t outside = ~std::uint32_t{0};
  static constexpr clause_index none = ~clause_index{0};
  using values = std::array<std::uint64_t, 4>;

  struct constraint_state {
    /// Another under the same wire.
    clause_index previous = none;
    bool worth_probing = false;
    bool loaded = false;
  };

  /// Topological.
  std::uint64_t order_of(variable var) const { return std::uint64_t{ranks_[var]} << 32 | var; }

  /// Files it under its highest wire.
  void enter(clause_view clause, clause_id id, bool worth_probing) {
    guard_.poll(clause.size());
    const variable top = std::ranges::max(clause, {}, [&](quanton literal) {
                           return order_of(literal.var());
                         }).var();
    states_.push_back({std::exchange(latest_[top], constraints_.size()), worth_probing});
    constraints_.add(clause, id);
  }

  void probe(clause_index root) {
    prover_.open();
    for (const quanton literal : constraints_.clauses[root]) prover_.admit(literal.var());
    // A wide gate would bring in too many wires, so it gets a window only under its own constraint.
    for (std::size_t gates = 0; gates <= gates_in_probe; ++gates) {
      prover_.widen(gates);
      const std::optional<variable> next = prover_.next_gate();
      if (!next || prover_.members().size() > most_wires_in_probe) break;
      const bool is_own = gates == 0 && constraints_.clauses[root].size() == 1;
      if (!is_own && circuit_.inputs_of(*next).size() > most_wires_in_probe) break;
    }
    wires_.assign(prover_.members().begin(), prover_.members().end());
    std::ranges::sort(wires_, {}, [&](variable var) { return order_of(var); });
    for (std::uint32_t place = 0; place < wires_.size(); ++place) places_[wires_[place]] = place;
    simulate();
    const values met = meet_constraints();
    for (const variable var : wires_) places_[var] = outside;

    int num_met = 0;
    for (const std::uint64_t word : met) num_met += std::popcount(word);
    is_explored_ = num_met >= least_patterns && wires_.size() <= 2 * most_wires_in_probe;
    prover_.propagate();
    for (const variable var : wires_) {
      if (const std::optional<quanton> value = prover_.fixed_value(var)) attempt(var, *value);
    }
    if (is_explored_) follow_up(met);
  }

  std::uint64_t word_of(quanton literal, std::size_t word) const {
    return values_[places_[literal.var()]][word] ^ (literal.negative() ? ~std::uint64_t{0} : 0);
  }

  void simulate() {
    values_.resize(wires_.size());
    for (std::uint32_t place = 0; place < wires_.size(); ++place) {
      const variable var = wires_[place];
      const std::optional<quanton> fixed = prover_.fixed_value(var);
      for (std::size_t word = 0; word < values_[place].size(); ++word) {
        std::uint64_t& bits = values_[place][word];
        if (prover_.is_inner(var)) {
          bits = circuit_.evaluate(var, [&](quanton literal) { return word_of(literal, word); });
        } else {
          bits = !fixed ? random_.next() : *fixed == quanton::truth() ? ~std::uint64_t{0} : 0;
        }
      }
      guard_.poll(prover_.is_inner(var) ? 30 : 4);
    }
  }

  /// Gives the prover the constraints within the window, and returns the patterns that meet them.
  values meet_constraints() {
    values met;
    met.fill(~std::uint64_t{0});
    const auto is_inside = [&](quanton literal) { return places_[literal.var()] != outside; };
    for (const variable var : wires_) {
      clause_index at = latest_[var];
      for (std::size_t left = most_constraints_of_wire; at != none && left > 0; --left) {
        const clause_view clause = constraints_.clauses[at];
        guard_.poll(2 + clause.size());
        if (std::ranges::all_of(clause, is_inside)) {
          if (!std::exchange(states_[at].loaded, true))
            prover_.constrain(clause, constraints_.ids[at]);
          for (std::size_t word = 0; word < met.size(); ++word) {
            std::uint64_t holds = 0;
            for (const quanton literal : clause) holds |= word_of(literal, word);
            met[word] &= holds;
          }
        }
        at = states_[at].previous;
      }
    }
    return met;
  }

  /// Tries each wire against the lowest that agrees with it, up to sign, wherever the constraints
  /// are met. What agrees everywhere is left to sweeping.
  void follow_up(const values& met) {
    const auto relation = [&](const values& one, const values& other) -> std::optional<bool> {
      std::array<std::uint64_t, 2> broken{};
      std::array<std::uint64_t, 2> broken_where_met{};
      for (std::size_t word = 0; word < met.size(); ++word) {
        const std::uint64_t differ = one[word] ^ other[word];
        broken = {broken[0] | differ, broken[1] | ~differ};
        broken_where_met = {broken_where_met[0] | (differ & met[word]),
                            broken_where_met[1] | (~differ & met[word])};
      }
      for (const bool negated : {false, true}) {
        if (broken_where_met[negated] == 0 && broken[negated] != 0) return negated;
      }
      return std::nullopt;
    };
    for (std::size_t place = 0; place < wires_.size(); ++place) {
      if (has_result_[wires_[place]]) continue;
      guard_.poll(2 * place);
      if (const std::optional<bool> negated = relation(values_[place], {})) {
        attempt(wires_[place], quanton::falsity() ^ *negated);
        continue;
      }
      for (std::size_t lower = 0; lower < place; ++lower) {
        const std::optional<bool> negated = relation(values_[place], values_[lower]);
        if (negated && attempt(wires_[place], {wires_[lower], *negated})) break;
      }
    }
  }

  bool attempt(variable var, quanton equal) {
    if (has_result_[var] || prover_.refutation()) return false;
    prover_.aim(var, equal);
    if (prover_.search(conflicts_in_probe, work_in_probe) != verdict::unsatisfiable) return false;
    has_result_[var] = true;
    const equality& proved = found_.proved.emplace_back(prover_.claim());
    // One window serves both clauses.
    bool has_more =
        !is_explored_ || is_near_edge(var) || (!equal.constant() && is_near_edge(equal.var()));
    proved.each_clause([&](clause_view clause, clause_id id) {
      enter(clause, id, std::exchange(has_more, false));
    });
    return true;
  }

  /// Whether the window lacks a gate of the wire or of one of its inputs.
  bool is_near_edge(variable var) const {
    const auto is_cut = [&](variable wire) {
      return !prover_.is_inner(wire) && circuit_.kind_of(wire) != netlist::kind::input;
    };
    return is_cut(var) || std::ranges::any_of(circuit_.inputs_of(var), is_cut);
  }

  const netlist& circuit_;
  watchdog& guard_;
  window_prover prover_;
  random_source random_{0};
  // By variable. The first is 0 for an input.
  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> places_;
  std::vector<clause_index> latest_;
  std::vector<bool> has_result_;

  logged_clauses constraints_;
  std::vector<constraint_state> states_;
  /// The window from the bottom up.
  std::vector<variable> wires_;
  std::vector<values> values_;
  /// Whether its patterns say enough to look for equivalences.
  bool is_explored_ = false;
  consequences found_;
};

}  // namespace

consequences probe_constraints(const netlist& circuit, const workshop& shop) {
  return constraint_prober(circuit, shop).run();
}

}  // namespace bj::circuits
