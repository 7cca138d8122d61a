#pragma once

#include <functional>

#include "library/cubes/channel.h"
#include "library/formula/instance.h"
#include "library/io/message_listener.h"
#include "library/solver/settings.h"
#include "library/solver/solve_record.h"

namespace bj {

/// Takes the true literal of each shown variable, then 0. Returns true to stop.
using model_listener = std::function<bool(const long*)>;

/// What one solve has to work with, once its formula is read.
struct solve_task {
  const instance& input;
  const settings& chosen;
  const message_listener& tell;
  /// If it is not empty, it wants every model.
  const model_listener& take_model;
  skeleton& store;
  watchdog& guard;
  solve_record& record;
  /// Null, or the link to other ranks.
  cubes::channel* link = nullptr;
};

/// Does what the settings ask for: the two searches, one of the other procedures, or listing or
/// counting the models. Only the first two give a model, and only the first uses other ranks.
/// Throws call_error for settings that do not go together.
solve_result run_mode(const solve_task& task);

}  // namespace bj
