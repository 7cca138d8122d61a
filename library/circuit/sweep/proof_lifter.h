#pragma once

#include <array>
#include <vector>

#include "library/circuit/merges.h"

namespace bj::circuits {

/// Turns the refutation of a piece into a proof of its claim in the formula's log.
///
/// The piece denies the claim by its last clauses, which the formula does not have. But they are
/// true in each of the claim's two cases, where one of its clauses is false. So a step that rests
/// on them is written for each case, with that clause added to it. The empty clause becomes the
/// claim.
class proof_lifter {
 public:
  /// `ids` are those of the first clauses of the piece's `formula`, and `names` takes its variables
  /// to the log's, as `claim` has them. All arguments must outlive it.
  proof_lifter(const cnf& formula, id_view ids, const substitution& names, const equality& claim,
               proof_log& log, watchdog& guard);

  /// For a step_listener.
  void lift(const step_record::step& step);
  /// After the empty clause: the ids of the claim. All other steps are removed from the log.
  std::array<clause_id, 2> finish();

 private:
  /// A step of the piece, in the log's numbering.
  struct lifted {
    std::vector<quanton> literals;
    /// Whether it rests on the denial. Otherwise only the first id counts.
    bool conditional = false;
    /// By case, or no_id where the case makes it true.
    std::array<clause_id, 2> ids{no_id, no_id};
  };

  bool widen(const lifted& step, bool negative);
  clause_id derive_case(const lifted& step, id_view hints, bool negative);
  void release(lifted& step);

  const cnf& formula_;
  id_view ids_;
  const substitution& names_;
  const equality& claim_;
  proof_log& log_;
  watchdog& guard_;
  std::vector<lifted> slots_;
  lifted next_;
  std::array<clause_id, 2> conclusion_{no_id, no_id};
  bool concluded_ = false;
  std::vector<quanton> clause_;
  std::vector<clause_id> hints_;
  /// By literal, the last derivation in which it was false.
  std::vector<std::uint64_t> false_in_;
  std::uint64_t stamp_ = 0;
};

}  // namespace bj::circuits
