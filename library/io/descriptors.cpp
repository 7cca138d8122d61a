#include "library/io/descriptors.h"

#include <unistd.h>

#include <cerrno>

namespace bj {

owned_descriptor::~owned_descriptor() {
  const int cause = errno;
  close();
  errno = cause;
}

bool owned_descriptor::close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

write_signals_off::write_signals_off() {
  sigemptyset(&fatal_);
  sigaddset(&fatal_, SIGPIPE);
  sigaddset(&fatal_, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &fatal_, &before_);
  // A signal that the host has blocked is the host's to take.
  for (const int number : {SIGPIPE, SIGXFSZ}) {
    if (sigismember(&before_, number) == 1) sigdelset(&fatal_, number);
  }
}

write_signals_off::~write_signals_off() {
  const int cause = errno;
  const timespec at_once{};
  while (sigtimedwait(&fatal_, nullptr, &at_once) > 0) continue;
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  errno = cause;
}

ssize_t write_without_signals(int descriptor, std::string_view bytes) {
  const write_signals_off quiet;
  return ::write(descriptor, bytes.data(), bytes.size());
}

}  // namespace bj
