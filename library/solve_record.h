#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "library/cubes/cube_counters.h"
#include "library/failure.h"
#include "library/procedures/count_models.h"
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
  counting_counters counting;
  cubes::cube_counters cubes;
  std::uint64_t cover_laps = 0;
  std::uint64_t listed_models = 0;
  /// In decimal, once all models are counted or listed.
  std::optional<std::string> model_count;
  /// Of a published procedure alone: whether it gave the answer, and whether it claimed the other.
  bool procedure_decided = false;
  bool procedure_wrong = false;
  /// What the search ran with: the user's options, and in the debug library its switches on top.
  solve_options options;
  failure fault;

  std::uint64_t laps() const { return counters.laps() + counting.laps + cover_laps; }
  std::uint64_t finds() const { return counters.training.finds + counting.finds; }
  std::uint64_t saved() const { return counters.training.saved + counting.saved; }
};

}  // namespace bj
