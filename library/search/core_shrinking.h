#pragma once

#include "library/brain/deducing_options.h"
#include "library/formula/watchdog.h"
#include "library/proof/refutation.h"

namespace bj {

/// Refutes the core again by itself, as long as that is cheap and makes it smaller. `work` is what
/// the first refutation took. It tries longer if the user has asked for the core.
/// `most_literals` is as for refutation_in(). Its records have the limits of `first`.
void shrink_core(refutation& found, const cnf& formula, ticks work, bool for_user,
                 const deducing_options& first, std::size_t most_literals, watchdog& guard);

}  // namespace bj
