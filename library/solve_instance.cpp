#include "library/solve_instance.h"

#include "library/formula/assertion.h"

namespace bj {

solve_result solve_incrementally(deducing_search& deducer, const cnf& formula,
                                 clause_view assumptions, const solve_options& /*options*/,
                                 skeleton& /*store*/, watchdog& /*guard*/,
                                 solve_counters& counters) {
  solve_result result;
  result.answer = deducer.solve(deducing_search::unlimited, assumptions);
  counters.deducing = deducer.counters();
  if (result.answer == verdict::satisfiable) {
    result.values = deducer.values();
    result.values.resize(std::max<std::size_t>(result.values.size(), formula.num_vars()));
    BJ_REQUIRE(satisfies(result.values, formula));
  } else if (result.answer == verdict::unsatisfiable) {
    result.failed = deducer.failed();
  }
  return result;
}

solve_result solve_instance(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters) {
  deducing_options deducing = options.deducing;
  if (options.want_core || options.want_proof) deducing.track = tracking::full;
  deducing_search deducer(deducing, guard);
  try {
    deducer.add(formula);
  } catch (const stopped&) {
    return {};
  }
  solve_result result = solve_incrementally(deducer, formula, {}, options, store, guard, counters);
  if (result.answer != verdict::unsatisfiable) return result;
  if (auto found = deducer.refuted()) {
    result.core = std::move(found->core);
    if (options.want_proof) result.proof.emplace().top.steps = std::move(found->steps);
  }
  return result;
}

}  // namespace bj
