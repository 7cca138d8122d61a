#pragma once

#include <string>
#include <string_view>

#include "library/formula/instance.h"
#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"
#include "library/io/output_place.h"

namespace bj {

/// Writes `proof`, a refutation of `formula`, in the JSON format of docs/proofs.md: whole, or not
/// at all. `source` names the formula's file, in any bytes, or is empty. Throws write_failure and
/// `stopped`.
void write_json_proof(const std::string& path, const instance& formula, const proof_graph& proof,
                      std::string_view source, watchdog& guard,
                      if_present rule = if_present::refill);

}  // namespace bj
