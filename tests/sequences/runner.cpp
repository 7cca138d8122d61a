#include "tests/sequences/runner.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>

#include "tests/sequences/call_table.h"
#include "tests/support/scratch_folder.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace bj::sequences {
namespace {

// The child reports through files, which keep what it wrote however it ends.
constexpr const char* outcomes_file = "/outcomes";
constexpr const char* failure_file = "/failure";

void start_timer(int which, double seconds) {
  constexpr long million = 1'000'000;
  const auto microseconds = static_cast<long>(seconds * million);
  const itimerval timer{{}, {microseconds / million, microseconds % million}};
  setitimer(which, &timer, nullptr);
}

void prepare_child(const run_options& options) {
  // Catch2's handlers would report a crash as that of the test.
  for (const int number : {SIGABRT, SIGFPE, SIGILL, SIGSEGV, SIGINT, SIGTERM}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    // A sanitizer's handler, which prints the stack, asks for the details and stays.
    if ((action.sa_flags & SA_SIGINFO) == 0) std::signal(number, SIG_DFL);
  }
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  if (options.quiet) dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
  start_timer(ITIMER_PROF, options.seconds);
  start_timer(ITIMER_REAL, 20 + 4 * options.seconds);
}

void make_calls(const sequence& calls, const std::string& folder) {
  std::ofstream outcomes(folder + outcomes_file);
  world state(folder);
  for (const call& made : calls) {
    outcomes << find_call(made.name).run(state, made) << '\n' << std::flush;
  }
}

/// It never returns to the parent's code, whose destructors would remove the scratch folder.
[[noreturn]] void be_child(const sequence& calls, const std::string& folder) noexcept {
  try {
    make_calls(calls, folder);
#ifdef __SANITIZE_ADDRESS__
    expect(__lsan_do_recoverable_leak_check() == 0, "released solvers leave no memory behind");
#endif
  } catch (const std::exception& error) {
    testing::write_file(folder + failure_file, error.what());
  }
  _exit(0);
}

/// Empty if it ended well.
std::string wait_for_end(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "waitpid");
  }
  if (WIFEXITED(status)) {
    return status == 0 ? "" : "exits with status " + std::to_string(WEXITSTATUS(status));
  }
  const int number = WTERMSIG(status);
  if (number == SIGPROF || number == SIGALRM) return "hangs";
  return std::string("crashes with SIG") + sigabbrev_np(number);
}

}  // namespace

run_report run_sequence(const sequence& calls, const run_options& options) {
  for (const call& made : calls) find_call(made.name);
  const testing::scratch_folder folder;
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    prepare_child(options);
    be_child(calls, folder.path());
  }
  std::string trouble = wait_for_end(child);

  run_report report;
  std::ifstream outcomes(folder.path() + outcomes_file);
  for (std::string line; std::getline(outcomes, line);) report.outcomes.push_back(line);
  std::string detail;
  if (std::ifstream broken(folder.path() + failure_file); broken) {
    std::getline(broken, trouble);
    std::getline(broken, detail);
    trouble.insert(0, "breaks the promise that ");
  }
  if (trouble.empty()) return report;
  const std::size_t done = report.outcomes.size();
  report.failed = {(done < calls.size() ? calls[done].name : "the end") + ' ' + trouble, detail};
  return report;
}

std::string annotated_trace(const sequence& calls, const run_report& report) {
  std::string trace;
  for (std::size_t index = 0; index <= calls.size(); ++index) {
    if (index < calls.size()) trace += to_line(calls[index]) + '\n';
    if (index < report.outcomes.size()) {
      if (report.outcomes[index] != "done") trace += "#   " + report.outcomes[index] + '\n';
    } else if (index == report.outcomes.size() && report.failed) {
      trace += "# FAILED: " + report.failed->kind + '\n';
      if (!report.failed->detail.empty()) trace += "#   " + report.failed->detail + '\n';
    }
  }
  return trace;
}

}  // namespace bj::sequences
