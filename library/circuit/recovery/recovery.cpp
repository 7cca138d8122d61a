#include "library/circuit/recovery/recovery.h"

#include <algorithm>
#include <optional>

#include "library/circuit/recovery/peeling.h"

namespace bj::circuits {
namespace {

class circuit_builder {
 public:
  circuit_builder(const logged_clauses& formula, watchdog& guard)
      : formula_(formula),
        clauses_(formula.clauses),
        guard_(guard),
        by_variable_(clauses_by_variable(clauses_, guard)),
        found_(find_readings(clauses_, by_variable_, guard)),
        gates_(choose_readings(clauses_, found_, guard)),
        levels_(clauses_.num_vars(), unknown),
        in_gate_(clauses_.size()) {}

  recovered_circuit build() {
    add_constants();
    num_full_ = found_.size();
    for (variable var = 0; var < clauses_.num_vars(); ++var) {
      if (gates_[var] != readings::none && levels_[var] == unknown) level_cone(var);
    }
    add_one_sided_gates();
    return renumbered();
  }

 private:
  static constexpr std::uint32_t unknown = ~std::uint32_t{0};
  static constexpr std::uint32_t on_path = unknown - 1;

  /// A gate whose inputs are being visited.
  struct visit {
    variable output = 0;
    /// Among its clauses.
    std::uint32_t next = 0;
    /// In that clause.
    std::uint32_t literal = 0;
    std::uint32_t level = 0;
  };

  /// A unit on an input of the full gates makes that a constant. Any other is a constraint.
  void add_constants() {
    std::vector<bool> in_some_gate(clauses_.size());
    for (const readings::index gate : gates_) {
      if (gate == readings::none) continue;
      for (const clause_index at : found_.clauses(gate)) in_some_gate[at] = true;
    }
    std::vector<bool> tried(clauses_.num_vars());
    for (clause_index at = 0; at < clauses_.size(); ++at) {
      if (clauses_[at].size() != 1) continue;
      const variable var = clauses_[at][0].var();
      if (gates_[var] != readings::none || tried[var]) continue;
      tried[var] = true;
      const auto is_taken = [&](clause_index other) -> bool { return in_some_gate[other]; };
      if (std::ranges::any_of(by_variable_[var], is_taken)) gates_[var] = found_.add(var, {&at, 1});
    }
  }

  /// Depth first. A gate that closes a cycle is given up, and its clauses become constraints.
  void level_cone(variable top) {
    path_.assign(1, {top});
    while (!path_.empty()) {
      visit& at = path_.back();
      levels_[at.output] = on_path;
      const readings::index gate = gates_[at.output];
      if (gate == readings::none || at.next == found_.clauses(gate).size()) {
        settle(at.output, gate == readings::none ? 0 : at.level);
        path_.pop_back();
      } else if (const std::optional<variable> input = next_input(at)) {
        path_.push_back({*input});
      }
    }
  }

  /// One of the clause at hand that has no level yet.
  std::optional<variable> next_input(visit& at) {
    const clause_view clause = clauses_[found_.clauses(gates_[at.output])[at.next]];
    for (; at.literal < clause.size(); ++at.literal) {
      guard_.poll(1);
      const variable input = clause[at.literal].var();
      if (input == at.output) continue;
      if (levels_[input] == unknown) return input;
      if (levels_[input] == on_path) {
        gates_[at.output] = readings::none;
        return std::nullopt;
      }
      at.level = std::max(at.level, levels_[input] + 1);
    }
    ++at.next;
    at.literal = 0;
    return std::nullopt;
  }

  void settle(variable var, std::uint32_t level) {
    levels_[var] = level;
    if (gates_[var] == readings::none) return;
    for (const clause_index at : found_.clauses(gates_[var])) in_gate_[at] = true;
  }

  /// Plaisted and Greenbaum's encoding leaves out the half of a gate that its readers do not need.
  /// No full gate reads such a one. So from the full gates up, a variable is taken for one as soon
  /// as all its clauses of one sign have no other variable that is still unknown.
  void add_one_sided_gates() {
    std::vector<std::uint32_t> num_unknown(clauses_.size());
    std::vector<std::uint32_t> clauses_waiting(clauses_.num_codes());
    std::vector<quanton> ready;
    const auto note_last_unknown = [&](clause_index at) {
      for (const quanton literal : clauses_[at]) {
        if (levels_[literal.var()] == unknown && --clauses_waiting[literal.code()] == 0) {
          ready.push_back(literal);
        }
      }
    };
    for (clause_index at = 0; at < clauses_.size(); ++at) {
      guard_.poll(1);
      if (in_gate_[at]) continue;
      for (const quanton literal : clauses_[at]) {
        if (levels_[literal.var()] != unknown) continue;
        ++num_unknown[at];
        ++clauses_waiting[literal.code()];
      }
    }
    for (clause_index at = 0; at < clauses_.size(); ++at) {
      // An asserted wire is the top. From there the gates below it would be read upside down.
      if (num_unknown[at] == 1 && clauses_[at].size() > 1) note_last_unknown(at);
    }
    for (std::size_t next = 0; next < ready.size();) {
      const quanton output = ready[next++];
      if (levels_[output.var()] != unknown) continue;
      add_one_sided_gate(output, num_unknown);
      for (const clause_index at : by_variable_[output.var()]) {
        if (--num_unknown[at] == 1) note_last_unknown(at);
      }
    }
  }

  void add_one_sided_gate(quanton output, const std::vector<std::uint32_t>& num_unknown) {
    std::vector<clause_index> own;
    std::uint32_t level = 0;
    for (const clause_index at : by_variable_[output.var()]) {
      // Of its own clauses it is the last unknown, so a long clause is read only once.
      if (num_unknown[at] != 1) continue;
      const clause_view clause = clauses_[at];
      guard_.poll(clause.size());
      if (std::ranges::find(clause, output) == clause.end()) continue;
      own.push_back(at);
      for (const quanton literal : clause) {
        if (literal != output) level = std::max(level, levels_[literal.var()] + 1);
      }
    }
    gates_[output.var()] = found_.add(output.var(), own);
    settle(output.var(), level);
  }

  recovered_circuit renumbered() {
    std::ranges::replace(levels_, unknown, 0);
    const std::uint32_t top = levels_.empty() ? 0 : std::ranges::max(levels_);
    const flat_lists<variable> by_level(top + 1, [&](const auto& add) {
      for (variable var = 0; var < clauses_.num_vars(); ++var) {
        if (!by_variable_[var].empty()) add(levels_[var], var);
      }
    });
    const std::span<const variable> order = by_level.items();
    recovered_circuit made{netlist(static_cast<variable>(order.size())), {}};
    for (const variable var : order) made.names.emplace_back(var, false);
    const substitution inward = inverse(made.names, clauses_.num_vars());

    std::vector<quanton> literals;
    const auto read = [&](clause_index at, variable first) -> clause_view {
      guard_.poll(2 + clauses_[at].size());
      literals.clear();
      for (const quanton literal : clauses_[at]) {
        literals.push_back(image(inward, literal));
        if (literal.var() == first) std::swap(literals.front(), literals.back());
      }
      return literals;
    };
    for (const variable var : order) {
      if (gates_[var] == readings::none) continue;
      for (const clause_index at : found_.clauses(gates_[var])) {
        made.circuit.add_clause(read(at, var), formula_.ids[at]);
      }
      made.circuit.close_gate(gates_[var] < num_full_ ? netlist::kind::full
                                                      : netlist::kind::one_sided);
    }
    for (clause_index at = 0; at < clauses_.size(); ++at) {
      if (!in_gate_[at]) made.circuit.constraints.add(read(at, 0), formula_.ids[at]);
    }
    return made;
  }

  const logged_clauses& formula_;
  const cnf& clauses_;
  watchdog& guard_;
  flat_lists<clause_index> by_variable_;
  readings found_;
  /// The readings from here on are one-sided.
  readings::index num_full_ = 0;
  std::vector<readings::index> gates_;
  /// By variable, the longest path to it from an input.
  std::vector<std::uint32_t> levels_;
  std::vector<bool> in_gate_;
  std::vector<visit> path_;
};

}  // namespace

recovered_circuit recover(const logged_clauses& formula, watchdog& guard) {
  return circuit_builder(formula, guard).build();
}

}  // namespace bj::circuits
