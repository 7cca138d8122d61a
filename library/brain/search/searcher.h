#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/cause_tracer.h"
#include "library/brain/experience.h"
#include "library/brain/reduction.h"
#include "library/brain/search/clause_sharer.h"
#include "library/brain/search/conflict_analyzer.h"
#include "library/brain/search/decision_heuristic.h"
#include "library/brain/search/reducer.h"
#include "library/brain/search/rephaser.h"
#include "library/brain/search/restart_policy.h"
#include "library/brain/search/theory_link.h"
#include "library/brain/simplify/simplifier.h"

namespace bj {

/// The CDCL loop: propagate, learn from a conflict or else choose, and now and then return to the
/// root for inprocessing. What it takes and gives has the brain's outer variables.
class searcher {
 public:
  searcher(brain& state, const deducing_options& options);

  /// Takes in the brain's new variables.
  void grow();
  /// Undoes all choices, so that clauses can be added.
  void return_to_root();
  /// The brain's literals for these, until the next call. It puts back the variables that were
  /// eliminated or dropped.
  clause_view take_in(clause_view literals);
  /// Sets the first choices. The search keeps the levels of those that stay the same.
  void assume(clause_view outer);
  /// From now on its first choice is mostly the first of these that is still open.
  void pursue(clause_view outer);
  void set_phases(clause_view outer);
  void clear_phases() { wishes_.clear(); }
  /// Follows the advice in it.
  void heed(const experience& earlier);
  /// Fills in all but the clauses. At the root.
  void describe(reduction& left, experience& gained) const;
  void join(clause_exchange& exchange, std::uint32_t thread) {
    sharer_.emplace(brain_, decisions_, options_, exchange, thread);
  }
  void obey(theory& consulted, clause_index num_given) {
    theory_.emplace(brain_, decisions_, consulted, num_given);
  }

  /// Searches until the meter reaches `limit`, or for so many conflicts. After `stopped` is thrown
  /// it can run again.
  verdict run(ticks limit, std::uint64_t conflicts);

  /// After a satisfiable answer.
  model values() const;
  /// After an unsatisfiable answer.
  std::vector<quanton> failed() const;
  /// The same: logs the clause of their negations. No variable may have been assumed twice.
  clause_id derive_failure();

  std::size_t longest_exported = 0;
  std::function<void(clause_view)> export_clause;

 private:
  ticks searched() const { return brain_.meter.spent() - inprocessing_work_; }
  bool pursues_goal() const;
  void learn_from(neuron_ref conflict);
  void restart();
  void start_over();
  bool inprocessing_due() const;
  bool luck_due() const;
  bool compaction_due() const;
  void compact();
  void inprocess();
  void run_due_task();
  /// Unknown unless there is nothing left to choose, or an assumption is false.
  verdict choose();
  quanton as_wished(quanton choice) const;

  brain& brain_;
  const deducing_options& options_;
  conflict_analyzer analyzer_;
  decision_heuristic decisions_;
  restart_policy restarts_;
  reducer reducer_;
  rephaser rephaser_;
  elimination_stack eliminated_;
  simplifier simplifier_;
  cause_tracer tracer_;
  std::optional<clause_sharer> sharer_;
  std::optional<theory_link> theory_;

  std::vector<quanton> assumptions_;
  std::vector<quanton> failed_;
  /// The next is the last.
  std::vector<quanton> goals_;
  std::vector<quanton> inner_;
  /// By outer variable, for those that were fixed when the brain was last compacted.
  model dropped_values_;
  /// The frozen ones among those.
  variable kept_inactive_ = 0;
  /// The user's phases, by outer variable. It may be shorter.
  phase_vector wishes_;
  ticks inprocessing_work_ = 0;
  bool luck_tried_ = false;
};

}  // namespace bj
