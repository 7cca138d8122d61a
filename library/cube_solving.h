#pragma once

#include <string>

#include "library/cubes/worker.h"
#include "library/settings.h"

namespace bj {

// How a rank solves a cube: as any formula, under the options of rank 0.

/// The options that are not at their defaults, as the terms of a job carry them.
std::string settings_text(const settings& chosen);

/// A function for one worker. With `limits_memory` it holds its process to the job's memory limit,
/// which on rank 0 the solve as a whole does.
cubes::cube_solver make_cube_solver(bool limits_memory);

/// Adds the counters of a cube's solve to `total`.
void add_counters(const cubes::cube_report& report, solve_counters& total);

}  // namespace bj
