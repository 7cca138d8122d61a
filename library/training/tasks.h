#pragma once

#include "library/training/neuromap.h"
#include "library/training/training_task.h"

namespace bj {

// `whole` is the reduction of the context's formula. It and `clean` must outlive the tasks.

/// The embedded finder, on the formula without repeats and tautologies.
std::unique_ptr<training_task> embedding_task(training_context& context, const cnf& clean,
                                              std::vector<digest> cores);

/// The crowded finder, and then the proof of the pigeonhole lemma that it needs.
std::unique_ptr<training_task> crowding_task(training_context& context, const reduction& whole);

/// A search for each branching rule, and a task that starts more on the formula's regular part.
task_list branching_tasks(training_context& context, const reduction& whole);

}  // namespace bj
