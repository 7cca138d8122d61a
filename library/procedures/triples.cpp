#include "library/procedures/triples.h"

#include "library/formula/assertion.h"
#include "library/kernel/model_check.h"
#include "library/procedures/derived_clauses.h"
#include "library/procedures/triple_proof.h"

namespace bj {
namespace {

/// The brain's refutation of a formula of `given` clauses followed by `derived`, with the steps
/// that lead to the derived clauses it used put in front.
refutation_evidence joined(triple_proof proof, const refutation& found, clause_index given,
                           const cnf& derived) {
  for (const clause_index index : found.core) {
    if (index < given) {
      proof.cite(index);
    } else {
      proof.derive(short_clause(derived[index - given]));
    }
  }
  for (const clause_view step : found.steps.value().steps) proof.append(step);
  return proof.finish();
}

/// Sets the answer last, so that it stays unknown if `stopped` is thrown.
void solve(const cnf& formula, evidence_request wanted, deducing_options options, watchdog& guard,
           triples_result& result) {
  const exact_form form = make_exact_form(formula, triples_variable_limit, guard);
  algorithm_c table(form.clauses, wanted.any(), guard);
  result.variables = form.clauses.num_vars();
  result.possible_clauses = table.possible_clauses();
  result.active_at_start = table.count_active_at_start();
  result.claim = table.run();
  result.active_at_end = table.count_active();

  if (result.claim == verdict::unsatisfiable) {
    if (wanted.any()) {
      triple_proof proof(form, table, guard);
      proof.derive({});
      result.attach(proof.finish(), wanted);
    }
    result.answer = verdict::unsatisfiable;
    result.decided_by = decider::procedure;
    return;
  }

  // The brain gets no added variable, so that its steps are in the formula's own numbering.
  const cnf derived = derived_clauses(table, formula.num_vars(), guard);
  result.derived_clauses = derived.size();
  options.track = wanted.any() ? tracking::full : tracking::none;
  deducing_search deducer(options, guard);
  cnf both = formula;
  for (const clause_view clause : derived) both.add(clause);
  deducer.add(both);
  const verdict answer = deducer.solve();
  result.deducing = deducer.counters();
  if (answer == verdict::unknown) return;
  if (answer == verdict::satisfiable) {
    result.values = deducer.values();
    BJ_REQUIRE(satisfies(result.values, formula));
  } else if (wanted.any()) {
    const std::optional<refutation> found = deducer.refuted(both, all_steps, guard);
    BJ_REQUIRE(found.has_value());
    result.attach(joined({form, table, guard}, *found, formula.size(), derived), wanted);
  }
  result.answer = answer;
  result.decided_by = decider::completion;
}

}  // namespace

triples_result solve_by_triples(const cnf& formula, evidence_request wanted,
                                const deducing_options& options, watchdog& guard) {
  triples_result result;
  try {
    solve(formula, wanted, options, guard, result);
  } catch (const stopped&) {
    // The result tells how far the run got, and the watchdog why it ended.
  }
  return result;
}

}  // namespace bj
