#pragma once

#include <string>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/proof/lrat_reader.h"

namespace bj::proofs {

/// Checks every step up to the first empty clause, and says what was checked. The formula's clauses
/// have the ids from 1 up. Throws proof_fault.
std::string check_lrat_proof(const instance& formula, lrat_reader& steps, watchdog& guard);

}  // namespace bj::proofs
