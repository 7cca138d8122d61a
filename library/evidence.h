#pragma once

#include <string>
#include <vector>

#include "library/solver.h"

namespace bj {

// What backs an unsatisfiable answer, in the forms that users take away. Each call throws
// call_error if the last solve did not keep what it needs.

/// The clauses of the core, numbered from 1, then 0.
std::vector<long> core_numbers(const solver& owner);

/// Writes the core as DIMACS, in the user's numbering.
void write_core(solver& owner, const std::string& path);

}  // namespace bj
