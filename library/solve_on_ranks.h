#pragma once

#include "library/cubes/channel.h"
#include "library/solve_task.h"

namespace bj {

/// What solve_instance() does, as rank 0 of the ranks that `link` reaches. Also throws `stopped`,
/// and rank_failure.
solve_result solve_on_ranks(const solve_task& task, cubes::channel& link);

}  // namespace bj
