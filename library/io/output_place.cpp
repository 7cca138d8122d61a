#include "library/io/output_place.h"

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
#include <tuple>
#include <utility>
#include <vector>

#include "library/io/number_text.h"
#include "library/platform/platform.h"

namespace bj {
namespace {

constexpr std::size_t bytes_per_copy = 1U << 18;
/// Without O_NONBLOCK, opening a named pipe would wait for its reader past any limit.
constexpr int writing_flags = O_WRONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY;
/// Well within the 100 ms in which a limit must take effect.
constexpr int patience_ms = 10;
/// As many as Linux follows.
constexpr int most_links = 40;

/// With its final slash. Empty for a bare name.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// The descriptor of this process that `path` names, if it names one.
std::optional<int> descriptor_named(const std::string& path) {
  const std::string folder = folder_of(path);
  if (!platform::is_descriptor_folder(folder)) return std::nullopt;
  return parse_number<int>(std::string_view(path).substr(folder.size()));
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

output_place::output_place(std::string path, if_present rule, watchdog& guard)
    : path_(std::move(path)), target_(follow_links(path_)), owner_(::getpid()) {
  struct stat status {};
  if (const std::optional<int> named = descriptor_named(target_)) {
    written_ = owned_descriptor(::fcntl(*named, F_DUPFD_CLOEXEC, 0));
    cuts_tail_ = *named > STDERR_FILENO && (::fcntl(*named, F_GETFL) & O_APPEND) == 0;
  } else if (::stat(path_.c_str(), &status) != 0) {
    if (errno == ENOENT && !path_.empty()) open_draft();
  } else if (S_ISREG(status.st_mode)) {
    open_present_file(rule, status.st_mode);
  } else {
    open_directly(S_ISFIFO(status.st_mode), guard);
  }
  if (!written_) fail();
}

void output_place::open_present_file(if_present rule, mode_t mode) {
  present_ = owned_descriptor(::open(path_.c_str(), writing_flags));
  if (!present_) return;
  if (rule != if_present::overwrite) open_draft();
  // A private file's contents stay private.
  if (written_) ::fchmod(written_.get(), mode & ACCESSPERMS);
  if (rule == if_present::replace) {
    present_ = owned_descriptor();
  } else if (!written_) {
    write_in_place();
  }
}

void output_place::open_directly(bool pipe, watchdog& guard) {
  kind_ = kind::never_blocks;
  while (!(written_ = owned_descriptor(::open(path_.c_str(), writing_flags)))) {
    if (!pipe || errno != ENXIO) return;
    wait_for(-1, guard);
    guard.poll(0);
  }
}

void output_place::open_draft() {
  kind_ = kind::draft;
  written_ = owned_descriptor(platform::open_unnamed(folder_of(target_), DEFFILEMODE));
  if (written_) return;
  temporary_ = take_temporary_name(target_, [this](const std::string& name) {
    written_ =
        owned_descriptor(::open(name.c_str(), O_RDWR | O_CLOEXEC | O_CREAT | O_EXCL, DEFFILEMODE));
    return static_cast<bool>(written_);
  });
}

void output_place::write_in_place() {
  kind_ = kind::in_place;
  written_ = std::exchange(present_, owned_descriptor());
  if (::ftruncate(written_.get(), 0) != 0) fail();
}

std::size_t output_place::write(std::string_view bytes, watchdog& guard) {
  require_owner();
  std::string_view left = bytes;
  while (!left.empty()) {
    if (kind_ >= kind::never_blocks && !wait_for(written_.get(), guard)) {
      if (guard.expired(0)) break;
      continue;
    }
    // A pipe that is ready takes PIPE_BUF bytes without blocking.
    const ssize_t count = write_without_signals(
        written_.get(), kind_ == kind::may_block ? left.substr(0, PIPE_BUF) : left);
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail();
    if (count > 0) left.remove_prefix(count);
  }
  return bytes.size() - left.size();
}

void output_place::copy_draft(watchdog& guard) {
  const owned_descriptor draft = std::exchange(written_, owned_descriptor());
  std::vector<char> block(bytes_per_copy);
  write_in_place();
  for (off_t copied = 0;;) {
    const ssize_t count = ::pread(draft.get(), block.data(), block.size(), copied);
    if (count < 0) fail();
    if (count == 0) return;
    if (copied > 0) guard.poll(count);
    copied += static_cast<off_t>(write({block.data(), static_cast<std::size_t>(count)}, guard));
  }
}

void output_place::commit(watchdog& guard) {
  require_owner();
  if (present_) copy_draft(guard);
  if (kind_ == kind::draft && temporary_.empty()) {
    // A link cannot replace a file, so that takes a second step.
    temporary_ = take_temporary_name(target_, [this](const std::string& name) {
      return platform::name_file(written_.get(), name);
    });
    if (temporary_.empty()) fail();
  }
  // It fails, and need not work, on all but a regular file.
  if (cuts_tail_) std::ignore = ::ftruncate(written_.get(), ::lseek(written_.get(), 0, SEEK_CUR));
  // Network file systems report a full disk only here.
  if (!written_.close()) fail();
  if (kind_ == kind::draft) {
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
    temporary_.clear();
  }
  discard();
}

void output_place::discard() {
  const bool owns = owner_ == ::getpid();
  if (owns && kind_ == kind::in_place && written_) std::ignore = ::ftruncate(written_.get(), 0);
  written_.close();
  if (owns && !temporary_.empty()) ::unlink(temporary_.c_str());
  temporary_.clear();
}

void output_place::require_owner() const {
  if (owner_ == ::getpid()) return;
  throw write_failure("cannot write " + path_ + ": the parent process is writing it");
}

void output_place::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw write_failure("cannot write " + path_ + ": " + cause);
}

void end_pipe(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0 || !S_ISFIFO(status.st_mode)) return;
  const owned_descriptor pipe(::open(path.c_str(), writing_flags));
}

}  // namespace bj
