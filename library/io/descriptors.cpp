#include "library/io/descriptors.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

namespace bj {
namespace {

constexpr const char* own_descriptors = "/proc/self/fd/";

}  // namespace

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

int open_unnamed([[maybe_unused]] const std::string& folder, [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
  // name_file() needs that folder.
  if (::access(own_descriptors, F_OK) == 0) {
    return ::open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
  }
#endif
  return -1;
}

bool name_file(int descriptor, const std::string& path) {
  const std::string link = own_descriptors + std::to_string(descriptor);
  return ::linkat(AT_FDCWD, link.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

}  // namespace bj
