#pragma once

#include "library/cubes/coordinator.h"
#include "library/solver/settings.h"

// How the settings of rank 0 reach the other ranks: as text, in the terms of a job.

namespace bj {

cubes::job_options job_options_for(const settings& chosen, const cubes::channel& link);

/// A function for one rank, which solves each cube under the settings that come with it. With
/// `limits_memory` it holds its process to the job's memory limit, which on rank 0 the solve as a
/// whole does.
cubes::cube_solver make_cube_solver(bool limits_memory);

}  // namespace bj
