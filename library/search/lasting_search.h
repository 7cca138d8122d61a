#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "library/kernel/running_model_check.h"
#include "library/search/solve_instance.h"

namespace bj {

/// The solves of a formula that only grows, each under its own assumptions. One brain lasts through
/// them, with its learned clauses. It is made anew after an exception, and when its options change.
class lasting_search {
 public:
  /// What one solve has to work with. It adds to `counters`.
  struct setting {
    const solve_options& options;
    skeleton& store;
    solve_counters& counters;
  };

  /// Both must outlive it. `guard` is the watchdog of every solve.
  lasting_search(const cnf& formula, watchdog& guard) : formula_(formula), guard_(guard) {}

  const cnf& formula() const { return formula_; }
  watchdog& guard() { return guard_; }

  /// As solve_instance(), but on one thread and with no core, proof or trace. Mostly the brain goes
  /// first, and the engines join once the call has taken a while, so short calls cost nothing
  /// extra.
  solve_result solve(clause_view assumptions, const setting& with);
  /// The same, but it throws `stopped` at a limit, and the failed assumptions are sorted.
  solve_result decide(clause_view assumptions, const setting& with);
  /// Only the brain's part of solve(). It may be unknown without a limit.
  solve_result try_alone(clause_view assumptions, const setting& with);
  /// After that: takes in that another search has found these assumptions to fail together.
  void note_failed(clause_view failed);

  /// The next few calls look their answers up before the brain starts.
  void expect_stored_answers() { eager_calls_ = eager_calls; }
  /// See deducing_search for these three.
  void set_phases(clause_view literals);
  void clear_phases();
  void on_learned(std::size_t longest, std::function<void(clause_view)> receive);

 private:
  /// A look costs about as much as reading the formula, so a run of quick calls must end it soon.
  static constexpr int eager_calls = 4;

  template <class action>
  solve_result with_brain(const deducing_options& options, const action& search);
  solve_result deduce(ticks budget, clause_view assumptions, const setting& with);
  solve_result take_turns(ticks head_start, clause_view assumptions, const setting& with);
  bool looks_first(clause_view assumptions);
  void remember_failure(clause_view failed);
  ticks time_alone() const;

  const cnf& formula_;
  watchdog& guard_;
  std::optional<deducing_search> deducer_;
  deducing_options options_;
  running_model_check models_;
  bool intact_ = false;
  /// The brain's time alone in the last calls, which limits have cut short. It counts for the next,
  /// or with short limits the engines would never join.
  ticks unanswered_ = 0;
  int eager_calls_ = 0;
  /// The last failed assumptions that the brain has from another search, sorted. With them it
  /// answers sooner than a look could.
  std::optional<std::vector<quanton>> told_failure_;

  /// The latest for a variable counts. The brain has the first `phases_given_`.
  std::vector<quanton> phases_;
  std::size_t phases_given_ = 0;
  std::size_t longest_learned_ = 0;
  std::function<void(clause_view)> take_learned_;
};

}  // namespace bj
