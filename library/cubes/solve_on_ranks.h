#pragma once

#include "library/cubes/coordinator.h"
#include "library/search/solve_instance.h"

namespace bj::cubes {

/// How any rank solves a cube: as any formula. It fills in what a cube_solver must.
cube_report solve_cube(const assignment& task, solve_options options, skeleton& store,
                       watchdog& guard);

/// What rank 0 needs beyond the arguments of any solve.
struct job {
  channel& link;
  job_options options;
  cube_solver solve;
  cube_counters& counters;
};

/// What solve_instance() does, as rank 0 of a job. Also throws `stopped`, and rank_failure.
solve_result solve_on_ranks(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters, job ranks);

}  // namespace bj::cubes
