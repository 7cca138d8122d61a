#pragma once

#include <cstdlib>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "library/solver/solve_record.h"
#include "library/solver/user_model.h"

namespace bj {

/// Orders the user's literals by their variables, and a negation first.
inline bool comes_before(long one, long other) {
  return std::pair(std::labs(one), one) < std::pair(std::labs(other), other);
}

/// What a solve leaves for the user, until the next.
struct solve_findings {
  solve_record record;
  std::optional<user_model> assignment;
  /// After an unsatisfiable answer under assumptions: some that are enough for it, in the order of
  /// comes_before(), and then 0.
  std::optional<std::vector<long>> failed;
  /// Whether those belong to the solver's own formula, as it is now.
  bool can_minimize_failed = false;
  /// If asked for: the lines of `input` that the refutation used, ascending.
  std::vector<clause_index> core;
  /// The formula and all that the search gave, kept only if a core, proof or report was asked for.
  instance input;
  solve_result found;
  /// Where the option write_proofs put the proof.
  std::optional<std::string> proof_path;
};

}  // namespace bj
