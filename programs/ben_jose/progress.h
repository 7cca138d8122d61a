#pragma once

#include <ben_jose.hpp>
#include <chrono>

#include "programs/ben_jose/request.h"

namespace bj::programs {

/// While this lives, it shows how a long call is going: as `c` lines if verbose, else as one line
/// that rewrites itself if standard error is a terminal.
class progress_display {
 public:
  progress_display(ben_jose::solver& solver, const request& asked);
  progress_display(const progress_display&) = delete;
  progress_display& operator=(const progress_display&) = delete;
  /// Leaves the terminal as it was.
  ~progress_display();

 private:
  void show();
  void erase();

  ben_jose::solver& solver_;
  bool as_comments_;
  bool on_screen_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  /// A shorter run shows nothing.
  double next_seconds_ = 1;
};

}  // namespace bj::programs
