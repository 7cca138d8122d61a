#pragma once

#include "library/brain/proof_log.h"
#include "library/circuit/circuit_counters.h"
#include "library/circuit/circuit_options.h"

namespace bj::circuits {

/// What the parts of the circuit engine share.
struct workshop {
  const circuit_options& options;
  const deducing_options& deducing;
  /// In the circuit's numbering.
  proof_log& log;
  watchdog& guard;
  circuit_counters& counters;
};

}  // namespace bj::circuits
