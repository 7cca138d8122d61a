#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "library/failure.h"
#include "library/solve_instance.h"

namespace bj {

/// Each has the value of a bj_satisf_val_t.
enum class outcome : std::uint8_t { unknown, satisfiable, unsatisfiable, error };

/// The facts of one solve, kept up to date while it runs.
struct solve_record {
  outcome result = outcome::unknown;
  /// Only if the formula came from a file.
  std::optional<std::string> path;
  std::uint64_t variables = 0;
  std::uint64_t clauses = 0;
  std::uint64_t literals = 0;
  double load_seconds = 0;
  double solve_seconds = 0;
  solve_counters counters;
  /// What the search ran with: the user's options, and in the debug library its switches on top.
  solve_options options;
  failure fault;
};

}  // namespace bj
