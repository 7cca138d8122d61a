#include "library/proof/partial_result.h"

#include "library/kernel/lemma_maker.h"
#include "library/proof/record_replay.h"

namespace bj {

lemma_ref entailment_in(const step_record& record, const partial_result& proved, variable num_vars,
                        watchdog& guard) {
  if (!record.kept()) return nullptr;
  record_replay steps(record, proved.conclusions.ids, proved.premises.clauses, guard);
  if (!proved.names.empty()) steps.start_from(proved.premises.ids, inverse(proved.names, num_vars));
  std::optional<derivation> none;
  if (!steps.trace() || !steps.check(none)) return nullptr;
  for (const clause_id id : proved.conclusions.ids) steps.checker().conclude(steps.hint_for(id));
  return lemma_maker::by_conclusions(steps.checker(), proved.work);
}

}  // namespace bj
