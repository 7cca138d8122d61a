#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>

#include "library/brain/deducing_options.h"
#include "library/brain/engine.h"
#include "library/formula/canon_cnf.h"
#include "library/formula/leaf_count.h"
#include "library/kernel/use_check.h"
#include "library/training/lemma_store.h"
#include "library/training/neuromap.h"
#include "library/training/pending_units.h"
#include "library/training/run_trace.h"
#include "library/training/time_account.h"

namespace bj {

/// What all parts of one solve's training share.
class training_context {
 public:
  training_context(const cnf& solved, const training_options& chosen,
                   const deducing_options& for_leaves, lemma_store& store, watchdog& watch,
                   training_counters& tally, run_trace* trace);

  /// The formula, sorted, without repeats and tautologies.
  const cnf& clean_formula();
  /// What is left of that with no choices made. Null if propagation alone refutes it.
  const residual* root_residual();

  /// The use check on the whole formula.
  use_check& formula_check();
  /// Checks a proposal, and counts it if it fails.
  std::optional<checked_use> check(use_check& checker, proposal use, clause_view choices);

  /// Looks `form` up, and gives the first use that refutes the choices in a host. `to_host` takes
  /// the form's variables there, and `host_check` is only called if there is a use to check.
  std::optional<checked_use> find_use(const canon_cnf& form, const substitution& to_host,
                                      clause_view choices,
                                      const std::function<use_check&()>& host_check);
  /// The same in the whole formula. With `near_misses`, a use that fails is no fault, and its lemma
  /// is listed there.
  std::optional<checked_use> find_use_in_formula(index_kind kind, const canon_cnf& form,
                                                 const substitution& to_formula,
                                                 std::vector<digest>* near_misses = nullptr);
  /// Whether a lemma may close the whole formula.
  bool may_cite(const lemma_ref& used);
  /// Counts a node closed by a lemma that was already there.
  void note_find(finder_kind finder, const lemma& used);
  /// The same for the whole formula.
  void note_recalled(finder_kind finder, const lemma& used);
  /// That, and traces it.
  void note_whole_match(finder_kind finder, const checked_use& closed);
  void earn(ticks work) { earned = std::min(earned + work, most_lemma_work); }
  void note_sign(structure sign) { signs = std::max(signs, sign); }
  /// Counts that `times` refutations like that of `used` did not have to be searched.
  void note_skipped(const lemma& used, std::size_t times);

  bool tracing() const { return trace_ != nullptr; }
  /// Records a new branch, and returns its number.
  std::uint32_t trace_branch(trace_event::kind what, std::uint32_t parent,
                             std::vector<quanton> literals);
  void trace(trace_event event);
  /// Records a match or a new lemma. `to_formula` takes its variables to the whole formula's.
  void trace_lemma(trace_event event, const lemma& used, const substitution& to_formula);

  const cnf& formula;
  const training_options& options;
  const deducing_options& deducing;
  lemma_store& lemmas;
  watchdog& guard;
  training_counters& counters;
  /// Grows by the work that training has spared, or expects to. It buys further turns.
  ticks earned = 0;
  /// What looking the answer up has taken, which is a part of the first look.
  ticks recall_work = 0;
  structure signs = structure::plain;
  /// A finder has found the answer, and only its lemma is left to prove.
  bool sure = false;
  pending_units for_brain;

 private:
  std::optional<checked_use> first_use(
      index_kind kind, const canon_cnf& form, const substitution& to_host,
      const std::function<std::optional<checked_use>(proposal)>& try_use);

  std::optional<cnf> clean_;
  std::optional<residual> root_residual_;
  run_trace* trace_;
  std::uint32_t branches_ = 0;
  std::unique_ptr<use_check> formula_check_;
};

/// Charges the ticks spent during its life to a finder, and counts a try.
class finder_try {
 public:
  finder_try(finder_counters& counters, const watchdog& guard)
      : counters_(counters), guard_(guard), start_(guard.spent()) {
    ++counters.tries;
  }
  finder_try(const finder_try&) = delete;
  finder_try& operator=(const finder_try&) = delete;
  ~finder_try() { counters_.work += guard_.spent() - start_; }

 private:
  finder_counters& counters_;
  const watchdog& guard_;
  ticks start_;
};

/// The leaves of the search tree that a lemma stands for.
inline leaf_count tree_size_of(const lemma& used) { return leaf_count(used.tree_size); }

}  // namespace bj
