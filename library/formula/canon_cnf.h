#pragma once

#include "library/formula/cnf.h"
#include "library/formula/digest.h"
#include "library/formula/substitution.h"
#include "library/formula/watchdog.h"

namespace bj {

/// A formula in canonical form (the paper's BCFF): numbered by the stabilizer, then sorted.
struct canon_cnf {
  cnf clauses;
  /// sha256(encode(clauses)).
  digest name{};
  /// From its variables to the literals of the formula that it was made from.
  substitution to_source;
};

/// `formula` under `renaming`, which has no constants and maps into `num_vars` variables. Literals
/// ascend within a clause and clauses are in dictionary order. Repeated literals, tautologies and
/// repeated clauses are dropped.
cnf sorted_form(const cnf& formula, const substitution& renaming, variable num_vars,
                watchdog& guard);

/// The form of `formula` in which variable i stands for the literal `to_source[i]`.
canon_cnf make_canon_cnf(const cnf& formula, substitution to_source, watchdog& guard);

}  // namespace bj
