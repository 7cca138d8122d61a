#pragma once

#include <memory>

#include "library/training/neuromap.h"
#include "library/training/remembered_answers.h"
#include "library/training/training_task.h"

namespace bj {

/// All that training does for one formula: it recalls the answer if the skeleton has it, and
/// otherwise shares its time among the finders and several branching searches.
class training_search {
 public:
  explicit training_search(training_context& context);

  /// Looks the whole formula up. Nearly free when it is new.
  verdict recall();
  /// Does a small piece of work. After a throw only remember_...() may follow.
  verdict step();
  /// Whether it has nothing left to try.
  bool exhausted() const { return started_ && tasks_.empty(); }

  /// About what the next step takes, if that may be long.
  ticks next_step() const;

  /// After an unsatisfiable answer. It is a use in the whole formula.
  closure& refuted() { return refuted_; }
  /// After a satisfiable answer.
  model& values() { return values_; }

  /// Each stores the answer to the whole formula, if `work` is enough to make that pay.
  void remember_own_answer(verdict answer, ticks work);
  void remember_model(const model& values, ticks work);
  void remember_refutation(const node_refutation& refuted, ticks work);
  bool worth_remembering(ticks work) const;
  /// Does the part of storing that does not depend on the answer.
  void prepare_to_remember(ticks work) {
    tasks_.clear();
    memory_.form(work);
  }

 private:
  training_task::report start();
  verdict take(training_task::report result);
  const reduction* reduced();
  void offer_core(const proposal& tauto, ticks work);

  training_context& context_;
  remembered_answers memory_;
  std::unique_ptr<const reduction> reduced_;
  task_list tasks_;
  bool started_ = false;

  bool recalled_ = false;
  /// The answer came from a finder, which will find it again, so it is no new core.
  bool matched_ = false;

  closure refuted_;
  model values_;
};

}  // namespace bj
