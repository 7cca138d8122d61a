#include "library/proof/refutation.h"

#include "library/formula/assertion.h"
#include "library/kernel/lemma_maker.h"

namespace bj {

std::optional<refutation> refutation_in(const step_record& record, clause_id empty_clause,
                                        const cnf& formula, std::size_t most_literals,
                                        watchdog& guard, const step_listener& listen) {
  if (!record.kept()) return std::nullopt;
  record_replay steps(record, {&empty_clause, 1}, formula, guard);
  if (!steps.trace()) return std::nullopt;
  refutation found;
  if (steps.num_literals() <= most_literals) found.steps.emplace().steps = cnf(formula.num_vars());
  if (!steps.check(found.steps, listen)) return std::nullopt;
  found.core = steps.checker().core();
  found.proved = lemma_maker::by_replay(steps.checker(), guard);
  BJ_REQUIRE(found.proved != nullptr);
  return found;
}

}  // namespace bj
