#pragma once

#include <optional>
#include <vector>

#include "library/brain/cause_tracer.h"
#include "library/brain/search/conflict_analyzer.h"
#include "library/brain/search/recency_queue.h"
#include "library/formula/random.h"
#include "library/proof/logged_clauses.h"

namespace bj {

/// A few of a brain's clauses with a small search of their own, for many quick questions. Its steps
/// go to a record of its own, and only those that an answer needs reach the host's log.
class excerpt {
 public:
  /// `clauses` are the host's with `ids`, where `names` gives the host's variable for each of
  /// theirs. All arguments must outlive it.
  excerpt(brain& host, const cnf& clauses, id_view ids, std::span<const variable> names,
          random_source& random);

  /// Looks for a random model in which `clause` is false. Unknown if that takes too long.
  verdict violate(clause_view clause);
  /// After a satisfiable answer.
  bool is_true(quanton literal) const { return own_.is_true(literal); }
  bool refuted() const { return own_.refuted(); }

  /// After an unsatisfiable answer for a binary clause with no fixed variable: proves it.
  clause_id conclude(clause_view clause);
  /// The host is to get a clause that conclude() has proved.
  void keep(clause_view clause, clause_id id);
  /// Gives the host those, and the units. It must not be used again.
  void hand_over();

 private:
  void backtrack(std::uint32_t level);
  void learn_from(neuron_ref conflict);
  verdict search(clause_view clause);
  clause_view named(clause_view clause);
  std::vector<clause_id> copy_steps(logged_clauses& helpers);

  brain& host_;
  id_view ids_;
  std::span<const variable> names_;
  random_source& random_;
  /// The host's meter gets its work, and asks the real watchdog.
  watchdog idle_guard_;
  proof_log log_;
  brain own_;
  conflict_analyzer analyzer_;
  cause_tracer tracer_;
  recency_queue queue_;
  std::vector<std::uint8_t> is_negative_;
  ticks charged_ = 0;
  logged_clauses results_;
  std::vector<quanton> named_;
};

}  // namespace bj
