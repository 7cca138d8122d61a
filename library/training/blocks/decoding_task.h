#pragma once

#include <memory>

#include "library/training/neuromap.h"
#include "library/training/training_task.h"

namespace bj {

/// A task that trains on the decoded formula, and carries the answer back. Null if the formula has
/// too few blocks. `whole` is the residual of the context's formula, and must outlive the task.
std::unique_ptr<training_task> decoding_task(training_context& context, const residual& whole);

}  // namespace bj
