#pragma once

#include <ben_jose.hpp>
#include <cstddef>
#include <string>
#include <vector>

#include "programs/batch/batch_report.h"
#include "programs/batch/batch_request.h"

namespace bj::programs {

/// One solver for each worker, and at least one. They share training through the root's skeleton.
/// Threads that a short list leaves over go to the solves.
std::vector<ben_jose::solver> make_solvers(const batch_request& asked, std::size_t entries);

/// Solves the formulas at `paths` with a thread for each solver, and adds each outcome to `report`.
/// After Ctrl-C no further formula is started.
void solve_batch(std::vector<ben_jose::solver>& solvers, const batch_request& asked,
                 const std::vector<std::string>& paths, batch_report& report);

}  // namespace bj::programs
