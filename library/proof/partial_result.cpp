#include "library/proof/partial_result.h"

#include "library/kernel/lemma_maker.h"
#include "library/proof/record_replay.h"

namespace bj {

lemma_ref entailment_in(const step_record& record, const partial_result& proved, variable num_vars,
                        watchdog& guard) {
  if (!record.kept()) return nullptr;
  logged_clauses given = proved.premises;
  given.append(proved.assumed);
  record_replay steps(record, proved.conclusions.ids, given.clauses, guard);
  steps.checker().assume_from(proved.premises.size());
  if (!proved.names.empty()) steps.start_from(given.ids, inverse(proved.names, num_vars));
  std::optional<derivation> none;
  if (!steps.trace() || !steps.check(none)) return nullptr;
  for (const clause_id id : proved.conclusions.ids) steps.checker().conclude(steps.hint_for(id));
  return lemma_maker::by_conclusions(steps.checker(), proved.work);
}

}  // namespace bj
