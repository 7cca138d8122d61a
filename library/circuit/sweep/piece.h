#pragma once

#include <atomic>
#include <optional>

#include "library/brain/deducing_search.h"
#include "library/circuit/circuit_counters.h"
#include "library/circuit/merges.h"
#include "library/circuit/netlist.h"

namespace bj::circuits {

/// A hard claim as a formula of its own: the gates of its cone, and that it is false. A whole
/// deducing search works on that, with elimination and all else. Its refutation is replayed by the
/// kernel, which makes a lemma of the core, and only the steps that this needs reach the log.
class piece {
 public:
  /// `names` takes the circuit's variables to the formula's.
  piece(const netlist& circuit, const equality& claim, const substitution& names, ticks budget,
        bool may_be_followed, watchdog& guard);

  /// Searches for a moment, always on the same thread. True once it has an answer, or has spent its
  /// budget. `log` is in the formula's numbering.
  bool advance(const deducing_options& options, proof_log& log, watchdog& guard,
               circuit_counters& counters);
  /// Before the first advance(), on that thread: tries the proof of a piece that has ended, in case
  /// this one is a copy of it. True if that has ended it. `log` must have no streams.
  bool follow(const piece& proved, proof_log& log, watchdog& guard, circuit_counters& counters);
  /// Whether follow() is worth a try. Any thread may ask once `proved` has ended.
  bool looks_like(const piece& proved) const;
  /// Any thread may ask this, and the rest once it is true.
  bool ended() const { return ended_; }
  bool may_be_followed() const { return may_be_followed_; }
  std::size_t num_gates() const { return names_.size() - inputs_.size(); }
  /// For a copy, what the first took.
  ticks spent() const { return spent_; }

  verdict answer() const { return answer_; }
  /// With its ids after an unsatisfiable answer.
  const equality& claim() const { return claim_; }
  /// After a satisfiable answer: values of the circuit's inputs.
  clause_view counterexample() const { return example_; }

 private:
  lemma_ref as_entailment(watchdog& guard) const;
  void lift_refutation(proof_log& log, watchdog& guard, circuit_counters& counters);

  equality claim_;
  /// In the formula's numbering.
  equality named_claim_;
  /// In its own.
  equality own_claim_;
  ticks budget_;
  bool may_be_followed_;
  ticks spent_ = 0;
  /// The gates come first, with their ids.
  cnf formula_;
  std::vector<clause_id> ids_;
  /// For each of its variables, the formula's.
  substitution names_;
  /// Each of its inputs, and the circuit's variable for that.
  std::vector<std::pair<variable, variable>> inputs_;
  std::optional<deducing_search> search_;
  /// The core of its refutation, if a record was kept.
  lemma_ref core_;
  verdict answer_ = verdict::unknown;
  std::vector<quanton> example_;
  std::atomic<bool> ended_ = false;
};

}  // namespace bj::circuits
