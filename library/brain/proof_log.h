#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <span>

#include "library/brain/deducing_options.h"
#include "library/proof/refutation.h"

namespace bj {

class proof_stream;

/// The sink for the steps of a brain, or of all the brains that work on one formula. It names each
/// derived clause, and hands it on: to nothing, to a record, to proof files, or to both. Any thread
/// may call it.
///
/// Every step has exact hints, as LRAT and the replay want them. With the clause false, each hint
/// in turn has one literal left, and the last has none. So a literal that is false for good needs
/// its unit among the hints, and a clause that loses such a literal becomes a new clause.
class proof_log {
 public:
  /// The streams must outlive it.
  explicit proof_log(const deducing_options& options, std::span<proof_stream* const> streams = {});
  /// For one thread that has its own numbering. All goes on to `outer`, which is no such log
  /// itself, with variables as `names` gives them. Both must outlive it.
  proof_log(proof_log& outer, const substitution& names);

  /// False if hints are of no use. It never turns true again.
  bool active() const { return sink_.active_.load(std::memory_order_relaxed); }
  /// Whether removed clauses are gone for good.
  bool deletes() const { return !sink_.streams_.empty(); }

  /// It may wait for a stream's reader until `guard` expires, but does not throw `stopped`.
  clause_id derive(clause_view clause, id_view hints, watchdog& guard) {
    return active() ? sink_.append(named(clause), hints, guard) : no_id;
  }
  /// For a clause whose negation `use` refutes in the formula. With streams, `proof` must derive
  /// just that clause. The id is the log's own: it may be a hint, but is never removed. Throws
  /// `stopped`.
  clause_id derive_by_use(clause_view clause, const proposal& use, const proof_graph* proof,
                          watchdog& guard);
  /// Gives ids to clauses that replay::derive_entailed() can take, after `use` has taken an
  /// entailment into the hinted clauses. A proof has no such step, so there must be no streams.
  std::vector<clause_id> derive_by_entailment(proposal use, id_view hints, const cnf& conclusions);
  /// An id for a clause that the log has under `id`, which can be removed without harm to that one.
  clause_id copy_of(clause_view clause, clause_id id, watchdog& guard) {
    return deletes() && !is_given(id) ? derive(clause, {&id, 1}, guard) : id;
  }
  /// No later step has it as a hint. Given clauses stay, since engines and other threads use them.
  void remove(clause_id id, clause_view clause) {
    if (deletes() && !is_given(id)) sink_.append_removal(id, named(clause));
  }

  /// Once no brain is running. See refutation_in().
  std::optional<refutation> refuted(clause_id empty_clause, const cnf& formula,
                                    std::size_t most_literals, watchdog& guard,
                                    const step_listener& listen = {}) const {
    return refutation_in(record_, empty_clause, formula, most_literals, guard, listen);
  }
  /// Keeps all other threads from it, for as long as the result lives.
  std::unique_lock<std::mutex> hold() { return std::unique_lock(mutex_); }
  /// While it is held, or no brain is running.
  const step_record& steps() const { return record_; }
  /// Frees the record.
  void forget();

 private:
  clause_view named(clause_view clause) { return names_ == nullptr ? clause : renamed(clause); }
  clause_view renamed(clause_view clause);
  clause_id append(clause_view clause, id_view hints, watchdog& guard);
  void append_removal(clause_id id, clause_view clause);
  clause_id record(step_record::step step);
  void note_listeners();

  proof_log& sink_ = *this;
  const substitution* names_ = nullptr;
  std::vector<quanton> renamed_;

  std::mutex mutex_;
  step_record record_;
  std::span<proof_stream* const> streams_;
  clause_id next_id_ = 0;
  std::atomic<bool> active_ = false;
};

}  // namespace bj
