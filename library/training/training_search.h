#pragma once

#include <optional>

#include "library/brain/engine.h"
#include "library/training/training_task.h"

namespace bj {

/// The training engine. It shares its time among the finders and several branching searches, each
/// of them a task, and gives one task one step in each turn.
class training_search final : public engine {
 public:
  explicit training_search(training_context& context) : context_(context) {}

  std::optional<prospects> bid() const override;
  report run(ticks slice) override;

 private:
  training_task::report start();
  training_task::report step();

  training_context& context_;
  task_list tasks_;
  bool started_ = false;
};

}  // namespace bj
