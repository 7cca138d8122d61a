#pragma once

#include <vector>

#include "library/circuit/simulation/wire_classes.h"

namespace bj::circuits {

/// The cases of the widest OR that the constraints assert, lowest first: the outputs of a miter,
/// the steps of a safety check, a program's assertions. If the formula has no model, each is false.
/// The OR may be a clause or a tree of any gates, and lie under asserted ANDs. Cases that
/// simulation has seen true do not count, since an OR that is easy to meet is not what makes a
/// formula hard.
std::vector<quanton> find_goals(const netlist& circuit, const wire_classes& classes,
                                watchdog& guard);

}  // namespace bj::circuits
