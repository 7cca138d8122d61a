#pragma once

#include <ben_jose.h>

#include <vector>

namespace bj::programs {

/// While this lives, Ctrl-C, SIGTERM or the limit on processor time interrupts the solvers, which
/// then answer unknown and keep what they have learned. Insisting with another signal ends the
/// process. Any thread may get the signal, so end the threads that use the solvers before this.
class interrupt_on_signal {
 public:
  explicit interrupt_on_signal(bj_solver_t solver);
  explicit interrupt_on_signal(std::vector<bj_solver_t> solvers);
  interrupt_on_signal(const interrupt_on_signal&) = delete;
  interrupt_on_signal& operator=(const interrupt_on_signal&) = delete;
  ~interrupt_on_signal();

  static bool happened();

 private:
  std::vector<bj_solver_t> solvers_;
};

}  // namespace bj::programs
