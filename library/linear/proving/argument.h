#pragma once

#include <vector>

#include "library/formula/watchdog.h"
#include "library/kernel/use_check.h"
#include "library/linear/proving/fragment.h"
#include "library/linear/row.h"

namespace bj::linear {

/// Puts a lemma and its derivation together from the proofs of rows. It takes literals in the
/// formula's numbering, and defined ones as add_row() gives them.
class argument {
 public:
  struct finished {
    excerpt stated;
    derivation steps;
  };

  argument(variable num_vars, watchdog& guard) : first_defined_(num_vars), guard_(guard) {}

  /// Its support becomes a part of the lemma. Returns the fact that says what the row says.
  quanton add_row(const row& proved, const fragment& proof);
  /// A variable that says whether so many of the literals are true, modulo 2.
  quanton define_parity(clause_view literals, std::uint32_t count);
  void add_premise(clause_view clause) { premises_.add(clause); }
  void add_sum(clause_view clause, std::uint32_t modulus, std::vector<term> facts);
  /// `reason` refutes the clause's negation.
  void add_step(clause_view clause, const proposal& reason);
  /// They have no uses and no sums. `names` takes them to the formula's numbering.
  void add_steps(const derivation& more, const substitution& names);

  finished finish();

 private:
  variable first_defined_;
  watchdog& guard_;
  cnf premises_;
  derivation steps_;
  /// The literals of the rows. A DRAT proof tests variables in the lemma's order, and is shortest
  /// if that follows the encodings.
  std::vector<quanton> counted_first_;
  std::vector<quanton> counted_later_;
};

}  // namespace bj::linear
