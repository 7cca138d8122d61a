#include "library/training/training_search.h"

#include <algorithm>

#include "library/training/blocks/decoding_task.h"
#include "library/training/finders/clause_shapes.h"
#include "library/training/finders/finder_table.h"
#include "library/training/tree/branching_tasks.h"

namespace bj {
namespace {

constexpr std::size_t most_cores = 256;
/// Units only help a brain that gets to run. So they wait until it has worked this long, and then
/// checking them takes one tick for so many of the brain's.
constexpr ticks brain_work_before_units = 15'000'000;
constexpr ticks giving_share = 8;
/// The ticks to check a unit, for each literal of the formula and of the lemma.
constexpr ticks giving_effort = 3;

bool sooner(const std::unique_ptr<training_task>& one,
            const std::unique_ptr<training_task>& other) {
  return one->due < other->due;
}

}  // namespace

std::optional<engine::terms> training_search::bid() const {
  if (!owes_brain() && started_ && tasks_.empty()) return std::nullopt;
  if (context_.sure) return terms{.sure = true};
  const ticks next_step =
      owes_brain() || tasks_.empty()
          ? 0
          : (*std::min_element(tasks_.begin(), tasks_.end(), sooner))->next_step;
  return training_terms(context_.formula, context_.signs, context_.earned, next_step,
                        context_.recall_work);
}

engine::report training_search::run(ticks /*slice*/) {
  if (owes_brain()) return give_unit();
  const ticks before = context_.guard.spent();
  training_task::report result = started_ ? step() : start();
  not_of_brain_ += context_.guard.spent() - before;
  for (auto& task : result.spawned) tasks_.push_back(std::move(task));
  if (result.values) context_.trace({.what = trace_event::kind::satisfied});
  return {.values = std::move(result.values),
          .refuted = std::move(result.refuted),
          .matched = result.finder.has_value()};
}

bool training_search::owes_brain() const {
  if (context_.for_brain.empty() || context_.sure) return false;
  const ticks brain_work = context_.guard.spent() - not_of_brain_;
  return tasks_.empty() || brain_work >= brain_work_before_units + giving_share * giving_work_;
}

engine::report training_search::give_unit() {
  std::optional<derived_clause> unit = context_.for_brain.take(context_.guard);
  if (!unit) return {};
  ticks cost = giving_effort * context_.formula.num_literals();
  if (const lemma_ref& used = unit->reason.used) {
    cost += giving_effort * used->clauses.num_literals();
    // A streamed proof derives the lemma anew for each use.
    if (context_.lemmas.for_proof()) cost += std::min(used->work, not_of_brain_);
  }
  giving_work_ += cost;
  // The tasks do not pay for it.
  if (!tasks_.empty()) context_.earn(cost);
  return {.derived = {std::move(*unit)}};
}

training_task::report training_search::step() {
  const auto next = std::min_element(tasks_.begin(), tasks_.end(), sooner);
  training_task& task = **next;
  const ticks before = context_.guard.spent();
  training_task::report result = task.step();
  task.due += task.price * static_cast<double>(context_.guard.spent() - before);
  if (result.finished) tasks_.erase(next);
  return result;
}

/// Tries what is quick, and sets up the tasks for the rest.
training_task::report training_search::start() {
  started_ = true;
  const residual* const whole = context_.root_residual();
  if (whole == nullptr) {
    std::optional<premises> needs = context_.formula_check().check_conflict({});
    if (!needs) return {};
    ++context_.counters.laps;
    context_.trace({.what = trace_event::kind::conflict});
    return {.refuted = checked_use{{}, std::move(*needs)}};
  }
  const training_options& options = context_.options;
  finder_input input{context_, *whole, {}};
  if (options.find && options.copy == 0) {
    input.cores =
        context_.lemmas.store().cores_within(profile_of(context_.clean_formula()), most_cores);
  }
  for (const finder_row& finder : finder_table()) {
    if (finder.start == nullptr || !(options.*finder.enabled)) continue;
    training_task::report started = finder.start(input);
    if (started.refuted) return started;
    for (auto& task : started.spawned) tasks_.push_back(std::move(task));
  }
  if (auto task = decoding_task(context_, *whole)) tasks_.push_back(std::move(task));
  return {.spawned = branching_tasks(context_, *whole)};
}

}  // namespace bj
