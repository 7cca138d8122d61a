#include "programs/ben_jose/output_target.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <thread>
#include <tuple>
#include <utility>

#include "library/platform/platform.h"

namespace bj::programs {
namespace {

/// Time enough for a reader that was started along with this program.
constexpr std::chrono::milliseconds wait_for_early_reader{200};
/// One that comes later still would wait for ever. But there may be none, if it is only started for
/// a refutation.
constexpr std::chrono::milliseconds wait_for_late_reader{2000};
constexpr std::chrono::milliseconds pause_between_looks{2};

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat open {};
  if (::fstat(descriptor, &open) != 0) return false;
  // All may write to /dev/null at once.
  if (S_ISCHR(file.st_mode) && ::isatty(descriptor) == 0) return false;
  return open.st_dev == file.st_dev && open.st_ino == file.st_ino;
}

bool is_standard_stream(const struct stat& file) {
  return is_open_as(STDOUT_FILENO, file) || is_open_as(STDERR_FILENO, file);
}

/// A plain file with one name, which no process has open.
bool is_empty_and_unused(const char* path) {
  struct stat file {};
  if (::lstat(path, &file) != 0 || !S_ISREG(file.st_mode) || file.st_size > 0 ||
      file.st_nlink > 1) {
    return false;
  }
  const int descriptor = ::open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  const bool unused = platform::is_open_only_as(descriptor);
  if (descriptor >= 0) ::close(descriptor);
  return unused;
}

auto state_of(const struct stat& file) {
  return std::tuple(file.st_dev, file.st_ino, file.st_size, file.st_mtim.tv_sec,
                    file.st_mtim.tv_nsec);
}

}  // namespace

bool is_callers_descriptor(const std::string& path) {
  return platform::is_descriptor_folder(path.substr(0, path.rfind('/') + 1)) ||
         path == "/dev/stdout" || path == "/dev/stderr";
}

output_target::output_target(std::optional<std::string> path) : path_(std::move(path)) {
  struct stat file {};
  if (path_ && ::stat(path_->c_str(), &file) == 0) before_ = file;
  // A caller's descriptor ends when the program does, and what it holds is the caller's.
  settled_ = !path_ || is_callers_descriptor(*path_) || (before_ && is_standard_stream(file));
}

// NOLINTNEXTLINE(bugprone-exception-escape): a pipe has a path.
output_target::~output_target() {
  if (!settled_ && is_pipe()) meets_reader(wait_for_early_reader);
  note_written();
}

bool output_target::takes_steps_early() {
  if (!before_) return true;
  if (is_standard_stream(*before_)) return false;
  if (is_callers_descriptor(path())) return is_pipe_or_device();
  return !is_pipe() || meets_reader(wait_for_early_reader);
}

bool output_target::is_ready(const time_budget& budget) {
  if (settled_ || !is_pipe()) return wanted();
  while (!meets_reader(wait_for_early_reader)) {
    if (!budget.is_over()) continue;
    std::fprintf(stderr, "ben-jose: warning: %s has no reader, and is not written\n", path());
    note_written();
    return false;
  }
  return true;
}

void output_target::note_written() {
  settled_ = true;
  if (pipe_ >= 0) ::close(std::exchange(pipe_, -1));
}

void output_target::clear_old_contents() const {
  struct stat now {};
  if (settled_ || !before_ || ::stat(path(), &now) != 0 || !S_ISREG(now.st_mode)) return;
  if (state_of(now) == state_of(*before_)) std::ignore = ::truncate(path(), 0);
}

void output_target::leave_nothing(const time_budget& budget) {
  clear_old_contents();
  if (!settled_ && is_pipe()) meets_reader(wait_for_late_reader, &budget);
  // A file that was empty is one that the caller has made for the purpose.
  if (!settled_ && before_ && before_->st_size > 0 && is_empty_and_unused(path())) ::unlink(path());
  note_written();
}

/// From then on the pipe is open, so that its reader sees no end before note_written().
bool output_target::meets_reader(std::chrono::milliseconds patience, const time_budget* budget) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (pipe_ < 0) {
    pipe_ = ::open(path(), O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    // Any other trouble is for the library to report.
    if (pipe_ >= 0 || errno != ENXIO) break;
    if (std::chrono::steady_clock::now() >= deadline || (budget != nullptr && budget->is_over())) {
      return false;
    }
    std::this_thread::sleep_for(pause_between_looks);
  }
  return true;
}

}  // namespace bj::programs
