#include "library/kernel/derivation/check_derivation.h"

#include <unordered_map>
#include <vector>

#include "library/kernel/derivation/proof_fault.h"
#include "library/kernel/derivation/step_checker.h"
#include "library/kernel/derivation/use_table.h"

namespace bj {
namespace {

proofs::claim claim_of(const lemma_statement& stated) {
  return {stated.clauses, stated.at_most_one, proofs::variables_of(stated), {}};
}

}  // namespace

std::optional<std::string> fault_in_derivation(const lemma_statement& claim,
                                               const derivation& steps, const lemma_finder& find,
                                               watchdog& guard) {
  std::unordered_map<digest, std::size_t, digest_hash> positions;
  std::vector<lemma_ref> kept_alive;
  std::vector<proofs::claim> used;
  const proofs::lemma_position position_of = [&](const digest& name) {
    const auto [entry, added] = positions.emplace(name, used.size());
    if (added) {
      kept_alive.push_back(find(name));
      if (!kept_alive.back())
        throw proofs::proof_fault("the lemma " + to_hex(name) + " is missing");
      used.push_back(claim_of(*kept_alive.back()));
    }
    return entry->second;
  };
  try {
    const proofs::claim goal = claim_of(claim);
    const proofs::use_table table = proofs::tabulate(steps, goal.num_vars, position_of, guard);
    proofs::check_steps("derivation", goal, steps.steps, steps.last_needed, table, used, guard);
  } catch (const proofs::proof_fault& fault) {
    return fault.what();
  }
  return std::nullopt;
}

std::optional<std::string> fault_in_proof(const cnf& formula, const proof_graph& proof,
                                          watchdog& guard) {
  try {
    const proofs::graph_tables tables(proof, formula.num_vars(), guard);
    std::vector<proofs::claim> proved;
    const auto check = [&](const std::string& where, const proofs::claim& goal,
                           const derivation& steps) {
      proofs::check_steps(where, goal, steps.steps, steps.last_needed, tables.of(proved.size()),
                          proved, guard);
      proved.push_back(goal);
    };
    for (const proof_graph::node& node : proof.lemmas) {
      check("lemma " + std::to_string(proved.size()), claim_of(*node.proved), *node.steps);
    }
    const cnf no_groups;
    check("formula", {formula, no_groups, formula.num_vars(), {}}, proof.top);
  } catch (const proofs::proof_fault& fault) {
    return fault.what();
  }
  return std::nullopt;
}

}  // namespace bj
