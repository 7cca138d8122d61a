#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "library/cubes/cube_counters.h"
#include "library/cubes/forecast.h"

namespace bj::cubes {

/// Decides how large cubes are, and how much of rank 0 goes to the ordinary solve of the whole
/// formula. It learns from the cubes that have finished, and counts only ticks.
class pacing {
 public:
  /// `fixed_target` is the work to aim at for a cube, or 0 to choose that.
  pacing(const cnf& formula, std::uint32_t ranks, ticks fixed_target,
         const cube_counters& counters);

  /// What the whole formula gets before there are any cubes.
  ticks head_start() const;
  /// Whether it has had less than it should by now.
  bool whole_is_due() const;
  /// Whether cubes may be made while the whole formula is due.
  bool may_coordinate(ticks own_cube_work) const;

  /// The work to aim at for a cube.
  ticks target() const;
  /// After this much a cube is given up.
  ticks budget() const;
  ticks lookahead_budget(const cube& open) const;
  /// Whether a cube is likely to take more than the target. It hears of each new cube this way.
  bool too_large(const cube& fresh);

  void note_answered(const cube& done, ticks work);
  void note_given_up(const cube& hard, ticks work);
  void note_open_share(double share) { open_share_ = share; }

  /// What a later run of the same job can start from.
  std::string memo() const;
  void resume(std::string_view memo);

 private:
  ticks coordination() const;
  ticks cubing_work() const;

  std::uint32_t ranks_;
  bool fixed_;
  ticks least_target_;
  /// Making a cube misses the caches, which its ticks do not allow for.
  ticks coordination_weight_;
  const cube_counters& counters_;

  forecast forecast_;
  /// Where cubes are tried until there is a forecast. Later it is that of the last one answered.
  std::uint32_t usual_depth_;
  std::uint32_t failures_in_a_row_ = 0;

  /// Sums over the answered cubes, in which the older ones fade.
  double recent_work_ = 0;
  double recent_share_ = 0;
  double open_share_ = 1;

  /// From earlier runs of the job.
  bool resumed_ = false;
  ticks earlier_cubing_work_ = 0;
  ticks earlier_whole_work_ = 0;
};

/// Whether to spend effort on something that helps on some formulas and only costs on others. It is
/// tried every time while it helps, and ever more seldom while it does not.
class backoff {
 public:
  bool next() {
    const bool due = waited_ >= pause_;
    waited_ = due ? 0 : waited_ + 1;
    return due;
  }
  void note(bool helped) { pause_ = helped ? 0 : std::min(2 * pause_ + 1, longest_pause); }

 private:
  static constexpr std::uint32_t longest_pause = 31;
  std::uint32_t pause_ = 0;
  std::uint32_t waited_ = 0;
};

}  // namespace bj::cubes
