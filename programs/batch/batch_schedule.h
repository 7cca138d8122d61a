#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

namespace bj::programs {

/// Hands the entries of a list to threads, earliest first. An entry can be made to run alone: it
/// then waits for those that are running, and no other starts until it is done.
class batch_schedule {
 public:
  struct turn {
    std::size_t entry;
    /// Whether another entry was running when this one started.
    bool joined_others;
    /// Counts the turns, from 1.
    std::size_t number;
  };

  /// `alone` tells, for each entry, whether it must run alone.
  explicit batch_schedule(std::vector<bool> alone);

  /// Waits until the next entry may start. Nothing if none is left.
  std::optional<turn> take();
  /// Whether any other entry has run at the same time as this one.
  bool had_company(const turn& running) const;
  /// Ends a turn.
  void finish();
  /// Ends the turn, and puts its entry back to run alone. The caller must take() again.
  void repeat_alone(const turn& done);
  /// Hands out no more.
  void stop();

 private:
  bool next_may_start() const;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<bool> alone_;
  std::set<std::size_t> waiting_;
  std::size_t running_ = 0;
  std::size_t turns_ = 0;
  /// Whether the entry that started last must stay alone for as long as it runs.
  bool exclusive_ = false;
  bool stopped_ = false;
};

}  // namespace bj::programs
