#pragma once

#include "library/brain/refutation.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Refutes the core again by itself, as long as that is cheap and makes it smaller. `work` is what
/// the first refutation took. It tries longer if the user has asked for the core.
void shrink_core(refutation& found, const cnf& formula, ticks work, bool for_user, watchdog& guard);

}  // namespace bj
