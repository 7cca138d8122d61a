#include "programs/ben_jose/progress.h"

#include <unistd.h>

#include <cstdio>

namespace bj::programs {
namespace {

/// Comments come a second apart at first, and ever more seldom, so that a day's log stays short.
constexpr double comment_spacing_growth = 1.1;

}  // namespace

progress_display::progress_display(ben_jose::solver& solver, const request& asked)
    : solver_(solver), as_comments_(asked.verbose) {
  if (!as_comments_ && (asked.quiet || ::isatty(STDERR_FILENO) == 0)) return;
  solver_.on_progress([this] {
    show();
    return false;
  });
}

progress_display::~progress_display() {
  erase();
  bj_set_progress_callback(solver_.handle(), nullptr, nullptr);
}

void progress_display::show() {
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (seconds < next_seconds_) return;
  if (as_comments_) next_seconds_ = seconds * comment_spacing_growth + 1;
  erase();
  // The cursor returns to the margin, so that a warning overwrites the line and does not trail it.
  std::FILE* const stream = as_comments_ ? stdout : stderr;
  const bj_output_t output = solver_.output();
  std::fprintf(stream, "c %.1f s, %.0f laps, %.0f finds, %.0f saved%s", seconds,
               output.bjo_num_laps, output.bjo_num_cnf_finds, output.bjo_num_cnf_saved,
               as_comments_ ? "\n" : "\r");
  std::fflush(stream);
  on_screen_ = !as_comments_;
}

void progress_display::erase() {
  if (on_screen_) std::fputs("\r\033[K", stderr);
  on_screen_ = false;
}

}  // namespace bj::programs
