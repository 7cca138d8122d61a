#pragma once

#include "library/training/neuromap.h"
#include "library/training/training_task.h"

namespace bj {

/// A search for each branching rule, and a task that starts more on the formula's regular part.
/// `whole` is the residual of the context's formula, and must outlive them.
task_list branching_tasks(training_context& context, const residual& whole);

}  // namespace bj
