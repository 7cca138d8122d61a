#include "programs/common/signals.h"

#include <atomic>
#include <chrono>
#include <csignal>
#include <utility>

namespace bj::programs {
namespace {

using std::chrono::steady_clock;

/// timeout(1) and some shells deliver one request twice: to the process, and to its group.
constexpr std::chrono::milliseconds echo_time{500};

constexpr steady_clock::time_point never = steady_clock::time_point::max();

struct signal_state {
  std::atomic<const std::vector<bj_solver_t>*> solvers = nullptr;
  /// One word tells both whether and when, since two threads may each get a signal at once.
  std::atomic<steady_clock::time_point> first_time = never;
};

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a handler gets no argument.
signal_state state;

void handle(int number) {
  const std::vector<bj_solver_t>* const solvers = state.solvers;
  const steady_clock::time_point now = steady_clock::now();
  steady_clock::time_point first = state.first_time;
  if (solvers != nullptr && first == never &&
      state.first_time.compare_exchange_strong(first, now)) {
    for (bj_solver_t const solver : *solvers) bj_interrupt(solver);
  } else if (first == never || now - first > echo_time) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

interrupt_on_signal::interrupt_on_signal(bj_solver_t solver)
    : interrupt_on_signal(std::vector<bj_solver_t>{solver}) {}

interrupt_on_signal::interrupt_on_signal(std::vector<bj_solver_t> solvers)
    : solvers_(std::move(solvers)) {
  state.solvers = &solvers_;
  struct sigaction action {};
  action.sa_handler = handle;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  for (const int number : {SIGINT, SIGTERM, SIGXCPU}) sigaction(number, &action, nullptr);
  // A file that outgrows its limit is then a failed write, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

interrupt_on_signal::~interrupt_on_signal() { state.solvers = nullptr; }

bool interrupt_on_signal::happened() { return state.first_time.load() != never; }

}  // namespace bj::programs
