#include "library/circuit/goals.h"

#include <algorithm>

namespace bj::circuits {
namespace {

constexpr std::size_t least_goals = 4;

/// Appends the inputs that a gate's output `literal` implies by a binary clause, unless they are
/// marked, and marks them.
void add_implied(const netlist& circuit, quanton literal, std::vector<bool>& marked,
                 std::vector<quanton>& out, watchdog& guard) {
  circuit.each_clause_of(literal.var(), [&](clause_view clause, clause_id) {
    guard.poll(1);
    if (clause.size() != 2 || clause[0] != ~literal || marked[clause[1].var()]) return;
    marked[clause[1].var()] = true;
    out.push_back(clause[1]);
  });
}

}  // namespace

std::vector<quanton> find_goals(const netlist& circuit, const wire_classes& classes,
                                watchdog& guard) {
  std::vector<bool> marked(circuit.num_vars());
  std::vector<quanton> asserted;
  for (const clause_view clause : circuit.constraints.clauses) {
    if (clause.size() != 1 || marked[clause[0].var()]) continue;
    marked[clause[0].var()] = true;
    asserted.push_back(clause[0]);
  }
  for (std::size_t next = 0; next < asserted.size(); ++next) {
    add_implied(circuit, asserted[next], marked, asserted, guard);
  }

  // The negations of the goals, which is what the OR's being false implies.
  std::vector<quanton> widest;
  std::vector<quanton> denied;
  const auto deny = [&](clause_view cases) {
    guard.poll(cases.size());
    for (const quanton literal : cases) {
      if (marked[literal.var()]) continue;
      marked[literal.var()] = true;
      denied.push_back(~literal);
    }
  };
  const auto consider = [&](clause_view cases) {
    denied.clear();
    deny(cases);
    for (std::size_t next = 0; next < denied.size(); ++next) {
      add_implied(circuit, denied[next], marked, denied, guard);
      if (circuit.kind_of(denied[next].var()) != netlist::kind::one_sided) continue;
      // A one-sided OR has only its long clause.
      circuit.each_clause_of(denied[next].var(), [&](clause_view clause, clause_id) {
        if (clause[0] == denied[next] && clause.size() > 2) deny(clause.subspan(1));
      });
    }
    std::erase_if(denied, [&](quanton literal) { return !classes.seems_true(literal); });
    if (denied.size() > widest.size()) widest.swap(denied);
  };
  for (const quanton literal : asserted) {
    circuit.each_clause_of(literal.var(), [&](clause_view clause, clause_id) {
      if (clause[0] == ~literal) consider(clause.subspan(1));
    });
  }
  for (const clause_view clause : circuit.constraints.clauses) consider(clause);

  if (widest.size() < least_goals) return {};
  for (quanton& literal : widest) literal = ~literal;
  std::ranges::sort(widest);
  return widest;
}

}  // namespace bj::circuits
