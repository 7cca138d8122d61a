#pragma once

#include <optional>
#include <string>

#include "library/solver/solve_record.h"
#include "library/solver/user_model.h"

namespace bj {

/// What a solve leaves for the user, until the next.
struct solve_findings {
  solve_record record;
  std::string result_line;
  std::optional<user_model> assignment;
  /// The formula and all that the search gave, kept only if a core, proof or report was asked for.
  instance input;
  solve_result found;
  /// Where the option write_proofs put the proof.
  std::optional<std::string> proof_path;
};

}  // namespace bj
