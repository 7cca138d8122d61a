#include "library/linear/proving/by_counters.h"

#include <array>

#include "library/brain/deducing_search.h"
#include "library/formula/assertion.h"
#include "library/linear/proving/consequences.h"
#include "library/linear/proving/input_tree.h"

namespace bj::linear {
namespace {

/// Each counter lists its inputs, so a chain of about 2,000 has this many.
constexpr std::size_t most_counter_terms = 2'000'000;

std::size_t terms_for(const input_tree& tree, std::uint32_t num_inputs) {
  std::vector<std::size_t> sizes(num_inputs, 1);
  std::size_t total = 0;
  for (const auto& [one, other] : tree) total += sizes.emplace_back(sizes[one] + sizes[other]);
  return total;
}

/// Adds a clause that holds by the definitions alone.
void add_by_definition(fragment& proof, const std::vector<quanton>& clause,
                       std::uint32_t modulus = 0) {
  proof.add_sum(clause, negations_of(clause), modulus);
}

std::vector<quanton> joined(const counter& one, const counter& other) {
  std::vector<quanton> inputs = one.inputs;
  inputs.insert(inputs.end(), other.inputs.begin(), other.inputs.end());
  return inputs;
}

/// For telling whether `total` of `num_inputs` are true. Its clauses lead down to the halves.
counter counter_over(const counter& one, const counter& other, std::uint32_t total,
                     std::uint32_t num_inputs, fragment& proof) {
  counter whole{joined(one, other), 1, {}};
  whole.least = std::max(total + whole.size(), num_inputs + 1) - num_inputs;
  const std::uint32_t counted = proof.steps.counting.add_expression(whole.inputs);
  for (std::uint32_t count = whole.least; count <= std::min(total, whole.size()); ++count) {
    const quanton reached = whole.outputs.emplace_back(proof.define(counted, count));
    if (count > whole.least) add_by_definition(proof, {~reached, whole.at_least(count - 1)});
    const auto [first, last] = shares_of(count, one, other);
    for (std::uint32_t share = std::max(first, 1U); share <= std::min(last + 1, count); ++share) {
      add_by_definition(
          proof, clause_of({~reached, one.at_least(share), other.at_least(count - share + 1)}));
    }
  }
  return whole;
}

/// Its one output is true if an odd number of its inputs are.
counter parity_over(const counter& one, const counter& other, fragment& proof) {
  counter whole{joined(one, other), 1, {}};
  const quanton odd = whole.outputs.emplace_back(
      proof.define(proof.steps.counting.add_expression(whole.inputs), 1, true));
  for (const bool first : {false, true}) {
    for (const bool second : {false, true}) {
      add_by_definition(
          proof, {one.outputs[0] ^ first, other.outputs[0] ^ second, ~odd ^ (first != second)}, 2);
    }
  }
  return whole;
}

/// Refutes the denial of the root, from the support and the lasting steps.
bool finish_by_search(const cnf& support, fragment& proof, ticks budget, watchdog& guard) {
  cnf denied = support;
  for (clause_index step = 0; step < proof.size(); ++step) {
    if (proof.steps.last_needed[step] == fragment::lasting) denied.add(proof.steps.steps[step]);
  }
  denied.add({~proof.root});
  deducing_search search({.track = tracking::capped}, guard);
  search.add(denied);
  const verdict answer = search.solve(budget);
  guard.poll(0);
  if (answer != verdict::unsatisfiable) return false;
  const std::optional<refutation> found = search.refuted(denied, all_steps, guard);
  if (!found || !found->steps) return false;
  const derivation& searched = *found->steps;
  const clause_index first = proof.size();
  std::vector<quanton> clause;
  for (clause_index step = 0; step < searched.steps.size(); ++step) {
    clause.assign(searched.steps[step].begin(), searched.steps[step].end());
    // A checker keeps units, and with the root in it this is none.
    const bool lasts = clause.size() < 2 || searched.last_needed.empty();
    if (std::ranges::count(clause, proof.root) == 0) clause.push_back(proof.root);
    proof.add(clause, lasts ? fragment::lasting : first + searched.last_needed[step]);
  }
  return true;
}

}  // namespace

std::optional<fragment> prove_by_counters(const row& claimed, ticks budget, watchdog& guard) {
  BJ_REQUIRE(claimed.size >= 2 &&
             (claimed.is_parity || (claimed.bound > 0 && claimed.bound <= claimed.size)));
  const cnf& support = claimed.support.clauses;
  const input_tree tree = tree_of_inputs(support, claimed.size, guard);
  if (terms_for(tree, claimed.size) > most_counter_terms) return std::nullopt;
  fragment proof(support.num_vars());
  // A bound is broken if too many of its literals are false.
  const std::uint32_t too_many = claimed.size - claimed.bound + 1;
  std::vector<counter> counters;
  counters.reserve(claimed.size + tree.size());
  for (const quanton literal : identity(claimed.size)) {
    const quanton counted = literal ^ !claimed.is_parity;
    counters.push_back({{counted}, 1, {counted}});
  }
  for (const auto& [one, other] : tree) {
    const clause_index before = proof.size();
    counters.push_back(claimed.is_parity ? parity_over(counters[one], counters[other], proof)
                                         : counter_over(counters[one], counters[other], too_many,
                                                        claimed.size, proof));
    guard.poll(counters.back().size() + 30 * ticks{proof.size() - before});
  }
  proof.root = claimed.is_parity ? counters.back().outputs[0] ^ (claimed.bound % 2 == 0)
                                 : ~counters.back().at_least(too_many);

  // It leaves out the clauses that lead down to the halves, through which each count would spread.
  proofs::propagator known(std::max(proof.steps.steps.num_vars(), proof.num_vars), {}, guard);
  for (const clause_view clause : support) known.add(clause);
  consequence_finder finder(known, proof, guard);
  for (std::size_t at = 0; at < tree.size() && !claimed.is_parity; ++at) {
    const counter& whole = counters[claimed.size + at];
    for (std::uint32_t count = whole.least; count < whole.most(); ++count) {
      known.add(std::array{~whole.at_least(count + 1), whole.at_least(count)});
    }
    finder.derive(whole, counters[tree[at].first], counters[tree[at].second]);
  }
  if (known.implies({&proof.root, 1})) {
    proof.add({&proof.root, 1});
  } else if (!finish_by_search(support, proof, budget, guard)) {
    return std::nullopt;
  }
  return proof;
}

}  // namespace bj::linear
