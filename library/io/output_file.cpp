#include "library/io/output_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <optional>
#include <system_error>
#include <utility>

#include "library/io/descriptors.h"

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
  guard.expired_now(0);
  return false;
}

/// Tries names beside `target` until `take` succeeds with one, or fails for another reason than
/// that it is taken. Gives the name, or else nothing.
template <class action>
std::string take_temporary_name(const std::string& target, const action& take) {
  // The target's own name is left out, since it may be as long as a name can be.
  const std::string stem = folder_of(target) + ".ben-jose-" + std::to_string(::getpid()) + '-';
  for (unsigned attempt = 0;; ++attempt) {
    std::string name = stem + std::to_string(attempt) + ".partial";
    if (take(name)) return name;
    if (errno != EEXIST) return {};
  }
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

void output_file::discard() {
  if (descriptor_ >= 0) ::close(std::exchange(descriptor_, -1));
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
  temporary_.clear();
}

void output_file::commit() {
  flush();
  if (kind_ == kind::replacing && temporary_.empty()) {
    // A link cannot replace a file, so that takes a second step.
    temporary_ = take_temporary_name(
        target_, [this](const std::string& name) { return name_file(descriptor_, name); });
    if (temporary_.empty()) fail();
  }
  // Network file systems report a full disk only here.
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void output_file::open_directly(bool pipe) {
  kind_ = kind::never_blocks;
  // Without O_NONBLOCK, opening a named pipe would wait for its reader past any limit.
  while ((descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)) < 0) {
    if (!pipe || errno != ENXIO) return;
    wait_for(-1, guard_);
    guard_.poll(0);
  }
}

void output_file::open_temporary() {
  kind_ = kind::replacing;
  descriptor_ = open_unnamed(folder_of(target_), DEFFILEMODE);
  if (descriptor_ >= 0) return;
  temporary_ = take_temporary_name(target_, [this](const std::string& name) {
    descriptor_ = ::open(name.c_str(), O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, DEFFILEMODE);
    return descriptor_ >= 0;
  });
}

std::size_t output_file::write_through(std::string_view bytes, watchdog& guard) {
  std::string_view left = bytes;
  while (!left.empty()) {
    if (kind_ != kind::replacing && !wait_for(descriptor_, guard)) {
      if (guard.expired(0)) break;
      continue;
    }
    // A pipe that is ready takes PIPE_BUF bytes without blocking.
    const ssize_t count = write_without_signals(
        descriptor_, kind_ == kind::may_block ? left.substr(0, PIPE_BUF) : left);
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail();
    if (count > 0) left.remove_prefix(count);
  }
  return bytes.size() - left.size();
}

void output_file::flush() {
  if (used_ == 0) return;
  guard_.poll(used_);
  const std::string_view bytes(buffer_.data(), std::exchange(used_, 0));
  if (write_through(bytes, guard_) < bytes.size()) throw stopped(guard_.reason());
}

void output_file::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw write_failure("cannot write " + path_ + ": " + cause);
}

}  // namespace bj
