#pragma once

#include <string>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/proof/drat_reader.h"

namespace bj::proofs {

/// Checks every step up to the first empty clause, from the first step on, and says what was
/// checked. Throws proof_fault.
std::string check_drat_proof(const instance& formula, drat_reader& steps, watchdog& guard);

}  // namespace bj::proofs
