#pragma once

#include <functional>
#include <string>
#include <vector>

#include "library/solver/solver.h"
#include "library/upkeep/upkeep.h"

namespace bj {

/// What a command of upkeep.h gets from a solver.
struct upkeep_call {
  const std::string& root;
  upkeep_options options;
  watchdog& guard;
};

/// Runs `command` on the solver's skeleton, under its limits, and tells its listener of each fault.
/// Throws call_error if the solver has no root, or, once `figures` are set, if there were faults.
void run_upkeep(solver& owner, const std::function<upkeep_report(upkeep_call&)>& command,
                std::vector<upkeep_report::figure>& figures);

}  // namespace bj
