#pragma once

#include <ben_jose.h>

namespace bj::programs {

/// While this lives, Ctrl-C or a request to terminate interrupts the solver, which then answers
/// unknown and keeps what it has learned. Insisting with another signal ends the process.
class interrupt_on_signal {
 public:
  explicit interrupt_on_signal(bj_solver_t solver);
  interrupt_on_signal(const interrupt_on_signal&) = delete;
  interrupt_on_signal& operator=(const interrupt_on_signal&) = delete;
  ~interrupt_on_signal();

  static bool happened();
};

}  // namespace bj::programs
