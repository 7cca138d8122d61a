#pragma once

#include <span>
#include <string>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"
#include "library/kernel/derivation/use_table.h"

namespace bj::proofs {

/// A formula that is to be refuted, or has been.
struct claim {
  const cnf& clauses;
  const cnf& groups;
  /// Covers the steps and images of its refutation too.
  variable num_vars;
  /// The number by which substitutions and messages know each variable. If empty, variable 0 is 1.
  std::span<const long> names;
};

/// Checks that `steps` refute `goal`, given that the `lemmas` are unsatisfiable. Otherwise it
/// throws proof_fault for the first step that fails, with `where` in front of the message.
void check_steps(const std::string& where, const claim& goal, const cnf& steps,
                 std::span<const clause_index> last_needed, const use_table& table,
                 std::span<const claim> lemmas, watchdog& guard);

}  // namespace bj::proofs
