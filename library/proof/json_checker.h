#pragma once

#include <string>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/proof/json_reader.h"

namespace bj::proofs {

/// Checks that `proof` refutes `formula`, and says what was checked. Throws proof_fault.
std::string check_json_proof(const instance& formula, const written_proof& proof, watchdog& guard);

}  // namespace bj::proofs
