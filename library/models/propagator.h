#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"

namespace bj {

/// A partial assignment that is closed under unit propagation. Unlike the brain it never learns or
/// simplifies, so what is left of the formula under it has exactly the formula's models.
class propagator {
 public:
  /// Takes any formula, and sets its units. Throws `stopped`, as assume() does.
  propagator(const cnf& formula, watchdog& guard);

  /// False if the units alone lead to a conflict.
  bool consistent() const { return consistent_; }
  /// Sets `literal` and all that follows. After false, which is a conflict, undo() must come next.
  bool assume(quanton literal);
  /// The true literals, in the order in which they were set.
  clause_view trail() const { return trail_; }
  /// Keeps the first `length` literals of the trail.
  void undo(std::size_t length);

  bool is_true(quanton literal) const { return values_[literal.code()] > 0; }
  bool is_false(quanton literal) const { return values_[literal.code()] < 0; }
  bool is_open(quanton literal) const { return values_[literal.code()] == 0; }
  bool is_open(variable var) const { return is_open(quanton(var, false)); }
  variable num_vars() const { return clauses_.num_vars(); }

  /// The formula without tautologies and repeats. Literals ascend in each clause.
  const cnf& clauses() const { return clauses_; }
  /// The literals that binary clauses make true when `literal` is.
  clause_view implied_by(quanton literal) const { return implied_[literal.code()]; }
  /// The clauses of three or more literals that hold `literal`.
  std::span<const clause_index> long_clauses_with(quanton literal) const {
    return holding_[literal.code()];
  }

 private:
  struct watch {
    clause_index clause;
    /// Another of its literals. While that is true the clause needs no visit.
    quanton blocker;
  };

  void set(quanton literal);
  bool visit_watches(quanton falsified);

  watchdog& guard_;
  cnf clauses_;
  flat_lists<quanton> implied_;
  flat_lists<clause_index> holding_;
  std::vector<std::vector<watch>> watches_;
  /// By clause, the XOR of its two watched codes, so that either gives the other.
  std::vector<std::uint32_t> watched_;
  std::vector<std::int8_t> values_;
  std::vector<quanton> trail_;
  bool consistent_ = true;
};

}  // namespace bj
