#pragma once

#include "library/formula/lemma.h"
#include "library/proof/drat_output.h"

namespace bj::proofs {

/// Writes DRAT steps after which the last step of `proof.top` follows by unit propagation. That is
/// the empty clause, or else the only step. Throws write_failure and `stopped`.
void translate_to_drat(const proof_graph& proof, const cnf& formula, drat_output& out,
                       watchdog& guard);

}  // namespace bj::proofs
