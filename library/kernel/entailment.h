#pragma once

#include <optional>
#include <vector>

#include "library/kernel/use_check.h"

namespace bj {

/// A lemma read as "these premises imply each of those conclusions".
///
/// Such a lemma has a new variable for each conclusion, which makes that conclusion false, and a
/// last clause that asks for one of those variables. So it is an unsatisfiable formula like any
/// other. A lemma of any other layout is all premises, and its one conclusion is the empty clause.
class entailment {
 public:
  /// The lemma's clauses. There is at least one conclusion, over the variables of the premises.
  static cnf statement(const cnf& premises, const cnf& conclusions);

  /// The lemma has no at-most-one groups.
  entailment(lemma_ref proved, watchdog& guard);

  const lemma_ref& source() const { return proved_; }
  const cnf& premises() const { return own_premises_ ? *own_premises_ : proved_->clauses; }
  const cnf& conclusions() const { return conclusions_; }

  /// The positions of the conclusions whose images under `map` follow from the host, or nothing if
  /// the check fails. A variable that maps to a constant is left out, and so are the conclusions
  /// that have it.
  ///
  /// The image of each premise must follow by unit propagation, unless it has such a variable.
  /// Those that do must be definitions: their highest variable is left out, and no two of them can
  /// ask for both its values at once. Any model of the host then extends to one of all premises.
  std::optional<std::vector<clause_index>> holding(const substitution& map, use_check& host,
                                                   watchdog& guard) const;

 private:
  bool read_layout(watchdog& guard);

  lemma_ref proved_;
  std::optional<cnf> own_premises_;
  cnf conclusions_;
};

}  // namespace bj
