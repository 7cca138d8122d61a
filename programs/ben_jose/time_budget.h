#pragma once

#include <algorithm>
#include <ben_jose.hpp>
#include <chrono>

#include "programs/common/signals.h"

namespace bj::programs {

/// The library times each call. This makes one limit cover all that a command does.
class time_budget {
 public:
  explicit time_budget(const ben_jose::solver& solver)
      : seconds_(std::stod(solver.option("time_limit"))) {}

  void give_rest_to(ben_jose::solver& solver) const {
    if (seconds_ > 0) solver.set_time_limit(std::max(seconds_left(), least_seconds));
    // A signal may have come too late to stop the call before.
    if (interrupt_on_signal::happened()) solver.interrupt();
  }
  /// By the limit, or by a signal.
  bool is_over() const {
    return (seconds_ > 0 && seconds_left() <= 0) || interrupt_on_signal::happened();
  }

 private:
  double seconds_left() const {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    return seconds_ - spent.count();
  }

  /// Since 0 would lift the limit.
  static constexpr double least_seconds = 1e-3;
  double seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace bj::programs
