#pragma once

#include <cstdint>
#include <string>

#include "library/formula/instance.h"
#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"

namespace bj {

enum class drat_encoding : std::uint8_t { text, binary };

/// Writes `proof`, a refutation of `formula`, as plain DRAT in the user's numbering: whole, or not
/// at all. Fresh variables come after the declared ones. Throws write_failure and `stopped`.
void write_drat_proof(const std::string& path, const instance& formula, const proof_graph& proof,
                      drat_encoding encoding, watchdog& guard);

}  // namespace bj
