#pragma once

#include <optional>

#include "library/brain/engine.h"
#include "library/training/training_task.h"

namespace bj {

/// The training engine. It shares its time among the finders and several branching searches, each
/// of them a task, and gives one task one step in each turn. In between, it hands the brain the
/// units that they have proved.
class training_search final : public engine {
 public:
  explicit training_search(training_context& context) : context_(context) {}

  std::optional<terms> bid() const override;
  report run(ticks slice) override;

 private:
  training_task::report start();
  training_task::report step();
  bool owes_brain() const;
  report give_unit();

  training_context& context_;
  task_list tasks_;
  bool started_ = false;
  /// The watchdog's count at the start, and the ticks of the tasks since. The rest is the brain's,
  /// by and large.
  ticks not_of_brain_ = context_.guard.spent();
  /// About what the units that were handed over have cost.
  ticks giving_work_ = 0;
};

}  // namespace bj
