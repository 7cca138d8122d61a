#include "programs/common/signals.h"

#include <atomic>
#include <chrono>
#include <csignal>

namespace bj::programs {
namespace {

using std::chrono::steady_clock;

/// timeout(1) and some shells deliver one request twice: to the process, and to its group.
constexpr std::chrono::milliseconds echo_time{500};

struct signal_state {
  std::atomic<bj_solver_t> solver = nullptr;
  std::atomic<bool> happened = false;
  std::atomic<steady_clock::time_point> first_time;
};

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a handler gets no argument.
signal_state state;

void handle(int number) {
  if (state.solver != nullptr && !state.happened.exchange(true)) {
    state.first_time = steady_clock::now();
    bj_interrupt(state.solver);
  } else if (!state.happened || steady_clock::now() - state.first_time.load() > echo_time) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

interrupt_on_signal::interrupt_on_signal(bj_solver_t solver) {
  state.solver = solver;
  struct sigaction action {};
  action.sa_handler = handle;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  for (const int number : {SIGINT, SIGTERM}) sigaction(number, &action, nullptr);
  // A file that outgrows its limit is then a failed write, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

interrupt_on_signal::~interrupt_on_signal() { state.solver = nullptr; }

bool interrupt_on_signal::happened() { return state.happened; }

}  // namespace bj::programs
