#include "library/solver/limit_monitor.h"

#include "library/platform/platform.h"

namespace bj {
namespace {

/// Asking the kernel takes about 10 microseconds, and a process can fill only a few MB in this
/// time.
constexpr double seconds_between_memory_checks = 0.002;

double resident_megabytes() { return static_cast<double>(platform::resident_bytes()) / (1 << 20); }

}  // namespace

limit_monitor::limit_monitor(double seconds, double megabytes)
    : seconds_(seconds),
      megabytes_(megabytes),
      megabytes_at_start_(megabytes > 0 ? resident_megabytes() : 0) {}

stop_reason limit_monitor::check() {
  const double now = elapsed_seconds();
  if (seconds_ > 0 && now >= seconds_) return stop_reason::time;
  if (megabytes_ > 0 && now >= next_memory_check_) {
    next_memory_check_ = now + seconds_between_memory_checks;
    if (resident_megabytes() - megabytes_at_start_ > megabytes_) return stop_reason::memory;
  }
  return stop_reason::none;
}

double limit_monitor::elapsed_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace bj
