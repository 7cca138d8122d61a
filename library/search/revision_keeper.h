#pragma once

#include <vector>

#include "library/brain/deducing_search.h"
#include "library/training/revisions/revision_index.h"
#include "library/training/training_context.h"

namespace bj {

struct brain_refutation {
  clause_id empty_clause = no_id;
  ticks work = 0;
};

/// Stores what a solve leaves for the next revision of its formula: the formula with its model or
/// core, what the engines have proved on the way, and how the search stood if it was stopped.
class revision_keeper {
 public:
  explicit revision_keeper(training_context& context)
      : context_(context), index_(context.formula, context.lemmas.store(), context.guard) {}

  revision_index& index() { return index_; }
  hindsight& advice() { return advice_; }
  const hindsight& advice() const { return advice_; }

  /// What a borrowed brain has behind it, in its own searches and those that it went on from.
  void note_earlier_work(ticks work) { earlier_work_ = work; }
  ticks earlier_work() const { return earlier_work_; }

  /// Hears of each turn. `before` is the worker's work until then.
  void note_turn(ticks before, ticks length, bool was_sweeping, bool has_reduced);
  /// From an engine that is about to be destroyed.
  void collect(engine& ended);

  /// Writes it to disk now. Other threads' brains wait meanwhile. Throws `stopped`.
  void keep_so_far(const engine::keepsake& kept, proof_log* log);

  // For all of these no brain may be running. `log` is the brains', or null if there is none.
  /// Makes lemmas of what it has collected. It works after a limit too, and is then brief.
  void keep_collected(proof_log* log, const std::optional<brain_refutation>& refuted);
  void keep(const model& values, ticks work);
  /// `core` has no constants.
  void keep(const proposal& core, ticks work);
  /// After a limit. `search`, which may be null, has the first `lasting` clauses of the formula.
  void keep_progress(deducing_search* search, const proof_log* log, clause_index lasting,
                     ticks work);

 private:
  revision started(ticks work) const;
  bool is_worth_its_size(ticks work, std::size_t literals) const;
  lemma_ref checked(const partial_result& proved, const proof_log* log);
  lemma_ref save(lemma_ref made, const partial_result& proved);
  void add_goals(engine::keepsake& kept, proof_log& log, const brain_refutation& refuted);

  training_context& context_;
  revision_index index_;
  hindsight advice_;
  std::vector<engine::keepsake> collected_;
  std::vector<digest> circuit_lemmas_;
  ticks earlier_work_ = 0;
  ticks sweeping_began_ = 0;
  bool sweeping_has_paid_ = false;
  /// The sweep's part of the recent turns.
  double sweeping_share_ = 0;
};

}  // namespace bj
