#pragma once

#include <memory>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/clause_exchange.h"
#include "library/brain/search/conflict_analyzer.h"
#include "library/brain/search/decision_heuristic.h"

namespace bj {

/// One search's dealings at a clause exchange. It offers its units and its best learned clauses,
/// and takes in the others' without a restart.
///
/// Every clause that a search derives follows from the formula, so any search may take it, unless
/// it has eliminated one of the variables.
class clause_sharer {
 public:
  clause_sharer(brain& state, decision_heuristic& choices, const deducing_options& options,
                clause_exchange& exchange, std::uint32_t thread);

  /// Offers it with the next batch, if it is good enough. The brain has it under `id`.
  void consider(const learned_clause& learned, clause_id id);

  bool due() const { return brain_.meter.spent() >= next_; }
  /// When settled. It may undo choices, and leave literals to propagate.
  void share();

  /// Offers the new units with the next batch.
  void offer_units();
  /// After that, if the brain has been compacted.
  void renumber() { units_offered_ = brain_.trail().size(); }

 private:
  void release(clause_exchange::clause_batch& batch);
  void take(clause_view clause, clause_exchange::clause_batch::label label);
  void watch_at_any_level(clause_id id, std::uint32_t glue);

  brain& brain_;
  decision_heuristic& decisions_;
  clause_exchange& exchange_;
  std::uint32_t thread_;
  std::uint32_t most_glue_;
  ticks interval_;
  ticks imports_from_;

  std::shared_ptr<clause_exchange::clause_batch> outgoing_ =
      std::make_shared<clause_exchange::clause_batch>();
  /// How much of the root's trail the others have been told of.
  std::size_t units_offered_ = 0;
  ticks next_ = 0;
  std::vector<quanton> open_;
  std::vector<clause_id> hints_;
};

}  // namespace bj
