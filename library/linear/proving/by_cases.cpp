#include "library/linear/proving/by_cases.h"

#include <array>

#include "library/kernel/derivation/propagator.h"

namespace bj::linear {

std::optional<fragment> prove_by_cases(const row& claimed, watchdog& guard) {
  const cnf& support = claimed.support.clauses;
  const substitution literals = identity(claimed.size);
  fragment proof(support.num_vars());
  proof.root =
      proof.define(proof.steps.counting.add_expression(literals), claimed.bound, claimed.is_parity);
  guard.poll(200);
  proofs::propagator known(support.num_vars(), {}, guard);
  for (const clause_view clause : support) known.add(clause);

  // A case has some literals false by choice. Its step says that one of those is true, or the root.
  std::vector<quanton> step{proof.root};
  std::vector<proofs::propagator::checkpoint> choices;
  std::vector<quanton> facts;
  while (true) {
    guard.poll(10 + claimed.size);
    facts.assign(1, ~proof.root);
    std::optional<quanton> open;
    std::uint32_t num_true = 0;
    for (const quanton literal : literals) {
      if (known.is_true(literal)) {
        facts.push_back(literal);
        ++num_true;
      } else if (!known.is_false(literal)) {
        open = open.value_or(literal);
      } else if (claimed.is_parity) {
        facts.push_back(~literal);
      }
    }
    const bool is_met = claimed.is_parity ? !open && (num_true + claimed.bound) % 2 == 0
                                          : num_true >= claimed.bound;
    if (known.conflict()) {
      proof.add(step);
    } else if (is_met) {
      proof.add_sum(step, facts, claimed.is_parity ? 2 : 0);
    } else if (!open) {
      return std::nullopt;
    } else {
      choices.push_back(known.save());
      step.push_back(*open);
      known.deny({&*open, 1});
      continue;
    }
    if (choices.empty()) return proof;
    known.restore(choices.back());
    choices.pop_back();
    known.deny(std::array{~step.back()});
    step.pop_back();
  }
}

}  // namespace bj::linear
