#pragma once

#include "library/proof/logged_clauses.h"
#include "library/proof/step_record.h"

namespace bj {

/// Clauses that a solve has derived from others on its way, which may outlive it as an entailment.
struct partial_result {
  /// With no ids, they are the solve's formula.
  logged_clauses premises;
  logged_clauses conclusions;
  /// For each variable of those, the formula's. Empty along with the ids of the premises.
  substitution names;
  ticks work = 0;
  /// Further clauses that a conclusion may rest on, if its negation implies them by propagation.
  logged_clauses assumed{};
};

/// Replays the steps from the premises to the conclusions, which the record has over `num_vars`
/// variables. Null if it was given up, or the steps need other clauses. Throws `stopped`.
lemma_ref entailment_in(const step_record& record, const partial_result& proved, variable num_vars,
                        watchdog& guard);

}  // namespace bj
