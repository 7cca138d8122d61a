#include "programs/ben_jose/stream_target.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>

#include "programs/ben_jose/output_paths.h"

namespace bj::programs {
namespace {

/// Time enough for a reader that was started along with this program.
constexpr int most_looks_for_reader = 100;
constexpr std::chrono::milliseconds pause_between_looks{2};

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat open {};
  if (::fstat(descriptor, &open) != 0) return false;
  // All may write to /dev/null at once.
  if (S_ISCHR(file.st_mode) && ::isatty(descriptor) == 0) return false;
  return open.st_dev == file.st_dev && open.st_ino == file.st_ino;
}

}  // namespace

stream_target::stream_target(std::string path) : path_(std::move(path)) {
  struct stat file {};
  if (::stat(path_.c_str(), &file) != 0) return;
  identity_.emplace(file.st_dev, file.st_ino);
  if (is_open_as(STDOUT_FILENO, file) || is_open_as(STDERR_FILENO, file)) {
    early_ = false;
  } else if (S_ISREG(file.st_mode)) {
    early_ = !path_.starts_with("/dev/fd/") && !path_.starts_with("/proc/self/fd/");
  } else if (S_ISFIFO(file.st_mode)) {
    early_ = meets_reader();
  }
}

stream_target::~stream_target() {
  if (pipe_ >= 0) ::close(pipe_);
}

bool stream_target::meets_reader() {
  for (int look = 0; look < most_looks_for_reader; ++look) {
    pipe_ = ::open(path_.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    // Any other trouble is for the library to report.
    if (pipe_ >= 0 || errno != ENXIO) return true;
    std::this_thread::sleep_for(pause_between_looks);
  }
  return false;
}

void stream_target::remove_if_stale() const {
  struct stat file {};
  if (::stat(path_.c_str(), &file) == 0 && identity_ == std::pair(file.st_dev, file.st_ino)) {
    remove_stale_output(path_);
  }
}

}  // namespace bj::programs
