#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "library/training/training_context.h"

namespace bj {

/// One of the lines of attack that a training_search shares its time among.
class training_task {
 public:
  /// What a step has led to.
  struct report {
    bool finished = false;
    /// A use in the whole formula.
    std::optional<checked_use> refuted{};  // NOLINT(*-member-init)
    /// The finder that it is owed to, and so would find it again.
    std::optional<finder_kind> finder{};  // NOLINT(*-member-init)
    /// A model of the whole formula.
    std::optional<model> values{};                          // NOLINT(*-member-init)
    std::vector<std::unique_ptr<training_task>> spawned{};  // NOLINT(*-member-init)
  };

  training_task() = default;
  training_task(const training_task&) = delete;
  training_task& operator=(const training_task&) = delete;
  virtual ~training_task() = default;

  /// Does a small piece of work.
  virtual report step() = 0;

  /// The task with the least goes next. It grows by the ticks of each step, times `price`.
  double due = 0;
  double price = 1;
  /// About what the next step takes, if that is long and cannot be cut short.
  ticks next_step = 0;
};

using task_list = std::vector<std::unique_ptr<training_task>>;

}  // namespace bj
