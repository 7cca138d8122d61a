#pragma once

#include <vector>

#include "library/formula/watchdog.h"
#include "library/linear/row.h"

namespace bj::linear {

/// XOR gates that are built of others, such as three AND gates. It propagates all four values of
/// the inputs of an AND gate, and looks for a third that follows their parity. It leaves out the
/// clauses that are `covered`.
std::vector<row> find_parity_gates(const cnf& formula, const std::vector<bool>& covered,
                                   watchdog& guard);

}  // namespace bj::linear
