#pragma once

#include <deque>
#include <functional>

#include "library/cubes/cube_tree.h"
#include "library/cubes/cube_worker.h"
#include "library/cubes/pacing.h"
#include "library/cubes/roster.h"
#include "library/cubes/splitter.h"

namespace bj::cubes {

struct job_options {
  job_terms terms;
  bool want_core = false;
  /// The work to aim at for a cube, or 0 to choose that.
  ticks cube_ticks = 0;
  /// The seconds for which a rank with a cube may be silent, or 0 for ever.
  double patience = 0;
  /// Hears of each report, before it is acted on.
  std::function<void(const cube_report&)> on_report;
  /// If it is not empty, it gets a line about each report.
  std::function<void(const std::string&)> log;
};

/// Rank 0's part in a job: it makes the cubes, hands them out, solves some itself, and takes the
/// answers in. It has no thread. solve_on_ranks() gives it turns, and between them runs an ordinary
/// solve of the whole formula, which is all that an easy formula needs and the way out for one that
/// cubes do not suit.
class coordinator {
 public:
  coordinator(training_context& context, channel& link, cube_solver solve, job_options options,
              cube_counters& counters);
  coordinator(const coordinator&) = delete;
  coordinator& operator=(const coordinator&) = delete;

  /// Returns when the whole formula's solve, which has spent `whole_work`, should go on. True if
  /// the cubes have given the answer. Throws `stopped` and rank_failure.
  bool take_turn(ticks whole_work);
  const cube_tree& tree() const { return tree_; }

 private:
  bool answered() const { return tree_.answer() != verdict::unknown; }
  void attend(bool sparingly);
  template <class action>
  void coordinate(const action& step);

  bool make_cube(bool rank_is_idle);
  void consider(const cube& fresh);
  bool split_running_cube();
  split_choice look_ahead(const cube& open);

  std::optional<assignment> assign(std::uint32_t rank);
  void hand_out();
  void solve_here(const assignment& task);
  void take_report(std::uint32_t rank, cube_report report, std::size_t bytes);
  void log(std::uint32_t rank, const roster::errand& done, const cube_report& report,
           std::size_t bytes);
  void take_lemma_batch(std::uint32_t origin, lemma_batch lemmas, std::string_view bytes);
  void follow_tree();
  void save_progress();

  training_context& context_;
  job_options options_;
  cube_counters& counters_;
  cube_tree tree_;
  pacing pace_;
  roster ranks_;
  cube_worker own_worker_;
  /// Cubes that wait for a rank. Some may have been closed since.
  std::deque<digest> ready_;
  backoff training_;
  backoff cores_;
  std::uint64_t assignments_ = 0;
  ticks own_cube_work_ = 0;
  bool unsaved_ = false;
  roster::clock::time_point last_save_;
  /// The processor time of coordinating since the last line of the log.
  std::uint64_t unlogged_microseconds_ = 0;
};

}  // namespace bj::cubes
