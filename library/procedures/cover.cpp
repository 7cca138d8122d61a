#include "library/procedures/cover.h"

#include <utility>

#include "library/formula/assertion.h"
#include "library/kernel/model_check.h"
#include "library/procedures/cover_search.h"

namespace bj {

cover_result solve_by_cover(const cnf& formula, evidence_request wanted,
                            const cover_listener& listener, watchdog& guard) {
  cover_result result;
  const auto keep_round = [&](const cover_round& round) {
    result.rounds.push_back(round);
    if (listener.on_round) listener.on_round(round);
  };
  std::optional<model> found;
  try {
    found = run_procedure_a(formula, {listener.on_set, keep_round}, guard);
    result.claim = found ? verdict::satisfiable : verdict::unsatisfiable;
    if (!found) {
      cover_search search(formula, wanted.any(), guard);
      found = search.run(result.laps);
      if (!found && wanted.any()) result.attach(search.evidence(), wanted);
    }
  } catch (const stopped&) {
    return result;
  }
  result.answer = found ? verdict::satisfiable : verdict::unsatisfiable;
  result.decided_by =
      result.claim == verdict::satisfiable ? decider::procedure : decider::completion;
  if (found) {
    BJ_REQUIRE(satisfies(*found, formula));
    result.values = std::move(*found);
  }
  return result;
}

}  // namespace bj
