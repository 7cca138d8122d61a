#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/search/portfolio.h"

namespace bj {

struct solve_result {
  /// Unknown only if the watchdog expired; it knows why.
  verdict answer = verdict::unknown;
  /// A model, checked against the formula.
  model values;
  /// If asked for: the clauses that the refutation used, ascending.
  std::vector<clause_index> core;
  /// The record was given up, so the core is all the clauses.
  bool core_is_untrimmed = false;
  /// If asked for.
  std::optional<proof_graph> proof;
  /// If asked for.
  run_trace trace;
  /// With assumptions, after an unsatisfiable answer: some of them that are enough for it.
  std::vector<quanton> failed;
};

/// A solve in its two parts, for a caller that has other things to do between turns.
class instance_solve {
 public:
  /// All arguments must outlive it.
  instance_solve(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
                 solve_counters& counters);

  portfolio& workers() { return workers_; }
  /// Once the search has ended, with an answer or at a limit: extracts what the options ask for,
  /// and stores the answer. The result is unknown if a limit cuts the first of those short.
  solve_result conclude(verdict answer);

 private:
  bool wants_proof() const;
  void take_answer(solve_result& result);
  void take_refutation_of_brain(solve_result& result);
  node_refutation replayed(ticks work, watchdog& guard);
  std::optional<derivation> refute_with_proof(const cnf& clauses, bool want_core, ticks budget,
                                              solve_result& found);
  bool derive_again(const lemma_ref& used);
  void prove_anew(solve_result& result);

  const cnf& formula_;
  const solve_options& options_;
  skeleton& store_;
  watchdog& guard_;
  solve_counters& counters_;
  portfolio workers_;
  /// For a proof: how the formula itself is refuted.
  derivation top_;
  solve_counters derived_again_;
};

/// One solve: the brain and the engines take turns, or run side by side on several
/// threads, until one answers. What was proved is in `store` afterwards, at a limit too; the caller
/// flushes it. Throws std::bad_alloc and assertion_failure.
solve_result solve_instance(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters);

}  // namespace bj
