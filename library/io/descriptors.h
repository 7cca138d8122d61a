#pragma once

#include <sys/types.h>

#include <csignal>
#include <string_view>
#include <utility>

namespace bj {

/// An open file, or none.
class owned_descriptor {
 public:
  /// Takes what open(2) returned.
  explicit owned_descriptor(int number = -1) : number_(number) {}
  owned_descriptor(owned_descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  owned_descriptor& operator=(owned_descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  /// Leaves errno as it is.
  ~owned_descriptor();

  explicit operator bool() const { return number_ >= 0; }
  int get() const { return number_; }
  /// False, with errno set, if a write turns out to have failed.
  bool close();

 private:
  int number_;
};

/// A pipe with no reader and a file past its size limit raise signals that would end the host.
/// While this lives, the thread's writes only fail instead.
class write_signals_off {
 public:
  write_signals_off();
  write_signals_off(const write_signals_off&) = delete;
  write_signals_off& operator=(const write_signals_off&) = delete;
  /// Leaves errno as it is.
  ~write_signals_off();

 private:
  sigset_t fatal_{};
  sigset_t before_{};
};

/// As write(2), with those signals off.
ssize_t write_without_signals(int descriptor, std::string_view bytes);

}  // namespace bj
