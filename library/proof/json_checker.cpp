#include "library/proof/json_checker.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "library/kernel/derivation/clause_lookup.h"
#include "library/kernel/derivation/proof_fault.h"
#include "library/kernel/derivation/step_checker.h"

namespace bj::proofs {
namespace {

/// The clauses that the proof refutes must be among the user's.
void check_premises(const instance& formula, const written_part& top, watchdog& guard) {
  if (!top.groups.empty()) throw proof_fault("formula: only lemmas may have groups");
  const std::vector<long>& names = formula.names;
  const quanton unknown(formula.clauses.num_vars(), false);
  substitution to_user;
  for (const long name : top.variables.names()) {
    guard.poll(1);
    const auto found = std::ranges::lower_bound(names, name);
    const auto var = static_cast<variable>(found - names.begin());
    to_user.push_back(found != names.end() && *found == name ? quanton(var, false) : unknown);
  }
  std::optional<clause_lookup> stated;
  std::vector<quanton> clause;
  for (clause_index index = 0; index < top.clauses.size(); ++index) {
    guard.poll(1 + top.clauses[index].size());
    clause.clear();
    for (const quanton literal : top.clauses[index]) clause.push_back(image(to_user, literal));
    // The writer keeps the user's order, so the table is seldom needed.
    if (index < formula.clauses.size() && std::ranges::equal(clause, formula.clauses[index])) {
      continue;
    }
    if (!stated) stated.emplace(formula.clauses, cnf(), guard);
    if (stated->has_clause(clause)) continue;
    throw proof_fault("the proof is of another formula: this one lacks its clause " +
                      quote(top.clauses[index], top.variables.names()));
  }
}

}  // namespace

std::string check_json_proof(const instance& formula, const written_proof& proof, watchdog& guard) {
  check_premises(formula, proof.formula, guard);
  std::vector<claim> proved;
  std::size_t steps = 0;
  std::size_t uses = 0;
  std::size_t sums = 0;
  const auto check = [&](const std::string& where, const written_part& part) {
    const claim goal{part.clauses, part.groups, part.variables.size(), part.variables.names()};
    check_steps(where, goal, part.steps, part.last_needed, part.table, proved, guard);
    proved.push_back(goal);
    steps += part.steps.size();
    uses += part.table.uses.size();
    sums += part.table.counting.sums.size();
  };
  for (const written_part& part : proof.lemmas) {
    check("lemma " + std::to_string(proved.size()), part);
  }
  check("formula", proof.formula);
  return "JSON proof, lemmas: " + std::to_string(proof.lemmas.size()) +
         ", steps: " + std::to_string(steps) + ", uses: " + std::to_string(uses) +
         (sums == 0 ? "" : ", sums: " + std::to_string(sums));
}

}  // namespace bj::proofs
