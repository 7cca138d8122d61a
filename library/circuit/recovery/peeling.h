#pragma once

#include <vector>

#include "library/circuit/recovery/readings.h"

namespace bj::circuits {

/// By variable, the reading that is to be its gate, or none. No two share a clause. Where the
/// clauses are a circuit's they form no cycle, but elsewhere they may.
std::vector<readings::index> choose_readings(const cnf& formula, const readings& found,
                                             watchdog& guard);

}  // namespace bj::circuits
