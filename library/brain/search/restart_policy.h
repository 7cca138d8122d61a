#pragma once

#include <cstdint>

#include "library/brain/deducing_options.h"
#include "library/formula/watchdog.h"

namespace bj {

/// An exponential moving average that is a plain mean until it has seen a window's worth.
class moving_average {
 public:
  explicit moving_average(double window) : window_(window) {}

  void add(double sample) {
    if (count_ < window_) ++count_;
    value_ += (sample - value_) / count_;
  }
  double value() const { return value_; }

 private:
  double window_;
  double count_ = 0;
  double value_ = 0;
};

/// Says when to restart, and in which mode to search. Refutations come sooner with frequent
/// restarts and models with few (Oh, 2015), so the search spends equal and growing spells on each.
///
/// The focused mode restarts when recent clauses have a worse glue than usual (Audemard and Simon,
/// 2012). The stable mode follows the sequence of Luby, Sinclair and Zuckerman, in long units.
class restart_policy {
 public:
  explicit restart_policy(const deducing_options& options);

  bool stable() const { return stable_; }
  /// Since the start, or since starting over.
  std::uint64_t switches() const { return switches_; }
  void note_conflict(std::uint32_t glue);

  bool restart_due() const;
  void restarted();

  /// `searched` is the work of the search so far, without simplification.
  bool switch_due(ticks searched) const;
  void switch_mode(ticks searched);
  /// Goes back to a short focused spell. The next question of an incremental run is mostly answered
  /// near the last model, which the stable mode and its rephasing would leave.
  void start_over(ticks searched);

 private:
  const deducing_options& options_;
  bool stable_;
  /// Since the start, or since starting over.
  std::uint64_t conflicts_ = 0;
  std::uint64_t since_restart_ = 0;
  moving_average recent_glue_;
  moving_average usual_glue_;
  /// Knuth's pair for the Luby sequence, of which the second is the current term.
  std::uint64_t luby_index_ = 1;
  std::uint64_t luby_term_ = 1;

  std::uint64_t switches_ = 0;
  ticks started_at_ = 0;
  /// What the first spell took, which is counted in conflicts.
  ticks first_spell_ = 0;
  ticks spell_end_ = 0;
};

}  // namespace bj
