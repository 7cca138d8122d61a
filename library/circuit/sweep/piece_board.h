#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <mutex>

#include "library/circuit/sweep/piece.h"

namespace bj {

/// The pieces that no thread has started on, and some that are proved. Any thread may call it.
class piece_board {
 public:
  void post(std::shared_ptr<circuits::piece> posted) {
    const std::lock_guard lock(mutex_);
    unclaimed_.push_back(std::move(posted));
    any_ = true;
  }
  /// The oldest, or null. The caller must advance it to its end.
  std::shared_ptr<circuits::piece> claim() {
    const std::lock_guard lock(mutex_);
    if (unclaimed_.empty()) return nullptr;
    std::shared_ptr<circuits::piece> oldest = std::move(unclaimed_.front());
    unclaimed_.pop_front();
    any_ = !unclaimed_.empty();
    return oldest;
  }
  /// Advances a piece that the caller has claimed. It first tries the proofs of those like it.
  bool advance(const std::shared_ptr<circuits::piece>& claimed, const deducing_options& options,
               proof_log& log, watchdog& guard, circuit_counters& counters);
  bool has_unclaimed() const { return any_; }

 private:
  std::mutex mutex_;
  std::deque<std::shared_ptr<circuits::piece>> unclaimed_;
  /// The latest few whose search has proved their claim.
  std::deque<std::shared_ptr<const circuits::piece>> proved_;
  std::atomic<bool> any_ = false;
};

}  // namespace bj
