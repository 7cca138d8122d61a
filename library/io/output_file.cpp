#include "library/io/output_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <optional>
#include <system_error>
#include <utility>

namespace bj {
namespace {

/// Few system calls, and still in the processor's cache.
constexpr std::size_t buffer_size = 1U << 16;
/// Well within the 100 ms in which a limit must take effect.
constexpr int patience_ms = 10;
/// As many as Linux follows.
constexpr int most_links = 40;

/// With its final slash. Empty for a bare name.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// The descriptor of this process that `path` names, if it names one.
std::optional<int> descriptor_named(const std::string& path) {
  const std::string folder = folder_of(path);
  if (folder != "/dev/fd/" && folder != "/proc/self/fd/") return std::nullopt;
  int descriptor = 0;
  const char* const end = path.data() + path.size();
  const auto [stop, error] = std::from_chars(path.data() + folder.size(), end, descriptor);
  return stop == end && error == std::errc() ? std::optional(descriptor) : std::nullopt;
}

/// Stops at a descriptor's name: the file behind it is open, and must be written through it.
std::string follow_links(std::string path) {
  for (int links = 0; links < most_links && !descriptor_named(path); ++links) {
    std::array<char, PATH_MAX> text{};
    if (::readlink(path.c_str(), text.data(), text.size() - 1) <= 0) break;
    path = (text[0] == '/' ? "" : folder_of(path)) + text.data();
  }
  return path;
}

/// Waits a moment for `descriptor` to take bytes, or just waits if it is negative.
bool wait_for(int descriptor, watchdog& guard) {
  pollfd request{descriptor, POLLOUT, 0};
  if (::poll(&request, 1, patience_ms) > 0) return true;
  // Waiting adds no ticks, so the watchdog has to be made to ask.
  guard.poll(0);
  guard.rearm();
  guard.poll(0);
  return false;
}

/// A pipe with no reader and a file past its size limit raise signals that would end the host.
/// This holds them back for one write, in this thread, so that they come out as errors.
ssize_t write_without_signals(int descriptor, std::string_view bytes) {
  sigset_t fatal;
  sigset_t before;
  sigemptyset(&fatal);
  sigaddset(&fatal, SIGPIPE);
  sigaddset(&fatal, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &fatal, &before);
  const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
  const int cause = errno;
  const timespec at_once{};
  if (count != std::ssize(bytes)) sigtimedwait(&fatal, nullptr, &at_once);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = cause;
  return count;
}

}  // namespace

output_file::output_file(std::string path, watchdog& guard)
    : path_(std::move(path)), target_(follow_links(path_)), buffer_(buffer_size), guard_(guard) {
  struct stat status {};
  if (const std::optional<int> named = descriptor_named(target_)) {
    descriptor_ = ::fcntl(*named, F_DUPFD_CLOEXEC, 0);
  } else if (::stat(path_.c_str(), &status) != 0) {
    if (errno == ENOENT && !path_.empty()) open_temporary();
  } else if (!S_ISREG(status.st_mode)) {
    open_directly(S_ISFIFO(status.st_mode));
  } else if (::access(path_.c_str(), W_OK) == 0) {
    open_temporary();
    // A private file stays private when it is replaced.
    if (descriptor_ >= 0) ::fchmod(descriptor_, status.st_mode & ACCESSPERMS);
  }
  if (descriptor_ < 0) fail();
}

output_file::~output_file() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void output_file::commit() {
  flush();
  // Network file systems report a full disk only here.
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void output_file::open_directly(bool pipe) {
  // Without O_NONBLOCK, opening a named pipe would wait for its reader past any limit.
  while ((descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)) < 0) {
    if (!pipe || errno != ENXIO) return;
    wait_for(-1, guard_);
  }
}

void output_file::open_temporary() {
  // The target's own name is left out, since it may be as long as a name can be.
  const std::string stem = folder_of(target_) + ".ben-jose-" + std::to_string(::getpid()) + '-';
  for (unsigned attempt = 0;; ++attempt) {
    std::string name = stem + std::to_string(attempt) + ".partial";
    descriptor_ = ::open(name.c_str(), O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, DEFFILEMODE);
    if (descriptor_ >= 0) temporary_ = std::move(name);
    if (descriptor_ >= 0 || errno != EEXIST) return;
  }
}

void output_file::flush() {
  guard_.poll(used_);
  const bool direct = temporary_.empty();
  for (std::string_view left(buffer_.data(), std::exchange(used_, 0)); !left.empty();) {
    if (direct && !wait_for(descriptor_, guard_)) continue;
    // A pipe that is ready takes PIPE_BUF bytes without blocking.
    const ssize_t count =
        write_without_signals(descriptor_, direct ? left.substr(0, PIPE_BUF) : left);
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail();
    if (count > 0) left.remove_prefix(count);
  }
}

void output_file::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw write_failure("cannot write " + path_ + ": " + cause);
}

}  // namespace bj
