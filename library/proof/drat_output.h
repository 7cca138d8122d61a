#pragma once

#include <initializer_list>
#include <optional>
#include <vector>

#include "library/proof/hint_finder.h"

namespace bj::proofs {

/// Takes DRAT steps over the formula's variables and fresh ones, and finds their hints if the file
/// is to have them.
class drat_output {
 public:
  /// All must outlive it.
  drat_output(const cnf& formula, step_writer& out, bool with_hints, watchdog& guard);

  quanton fresh();

  /// Adds `clause` without false constants and repeated literals, and its first literal still
  /// first. It writes nothing if the clause is always true. What it wrote is appended to `record`,
  /// and its id is returned.
  clause_id add(clause_view clause, cnf* record = nullptr);
  void add(std::initializer_list<quanton> clause, cnf* record = nullptr) {
    add(clause_view(clause), record);
  }
  /// Deletes what add() wrote for `clause`.
  void remove(clause_view clause);
  void remove_all(const cnf& record);

  /// After `stopped`, which may have come in the middle of a step: later steps do without those so
  /// far.
  void start_afresh() { hints_.reset(); }

 private:
  /// Leaves the clause in `simplified_`, or returns false if it is always true.
  bool simplify(clause_view clause);

  const cnf& formula_;
  bool with_hints_;
  step_writer& out_;
  std::optional<hint_finder> hints_;
  variable num_vars_;
  std::vector<quanton> unfixed_;
  literal_set simplified_;
  watchdog& guard_;
};

}  // namespace bj::proofs
