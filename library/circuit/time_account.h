#pragma once

#include <algorithm>

#include "library/brain/engine.h"

namespace bj::circuits {

/// The circuit engine's terms for its time. Most circuits that come to a SAT solver have few equal
/// wires, or are easy without them. So the engine looks only once the brain has worked for about as
/// long as looking takes, and goes on as far as what it finds pays for it.
class time_account {
 public:
  explicit time_account(std::size_t num_literals)
      : terms_{.not_before = least_wait + recovery_per_literal * num_literals,
               .granted = 1,
               .trial = trial,
               .share = usual_share,
               .haste = haste} {}

  const engine::terms& bid() const { return terms_; }

  /// The formula may be no circuit, so recovery waits until it is a small part of the whole.
  void postpone() { terms_.not_before *= wait_if_doubtful; }
  /// The circuit has goals, so the trial is to last until its first pieces.
  void extend_trial() { terms_.trial = trial_with_goals; }
  /// At first all work is granted, since recovery and the first pass take about linear time.
  void stop_granting() { granting_ = false; }
  bool granting() const { return granting_; }
  void spend(ticks work, bool granted) { (granted ? terms_.granted : ungranted_) += work; }

  /// Where the skeleton has spared much, what is left is likely to go the same way.
  void note_recalled(ticks work) { terms_.granted += work / share_of_recalled; }

  /// While pieces pay it gets as much as the brain, since the next is usually harder than the last.
  void earn(ticks work, bool pieces_pay) {
    terms_.earned += work;
    terms_.share = pieces_pay ? 1 : usual_share;
  }
  /// What one pass has found says little about the next.
  void end_pass() {
    stop_granting();
    terms_.earned = std::min(terms_.earned, ungranted_ + most_carried_over);
    terms_.share = usual_share;
  }

 private:
  static constexpr ticks recovery_per_literal = 60;
  static constexpr ticks least_wait = 1'000'000;
  static constexpr ticks wait_if_doubtful = 100;
  /// Enough for the first passes over a small circuit.
  static constexpr ticks trial = 24'000'000;
  static constexpr ticks trial_with_goals = 64'000'000;
  static constexpr ticks share_of_recalled = 8;
  static constexpr ticks usual_share = 16;
  static constexpr ticks haste = 7;
  static constexpr ticks most_carried_over = 48'000'000;

  engine::terms terms_;
  ticks ungranted_ = 0;
  bool granting_ = true;
};

}  // namespace bj::circuits
