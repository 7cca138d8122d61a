#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "library/compat/result_string.h"
#include "library/cubes/cube_counters.h"
#include "library/models/count_models.h"
#include "library/search/solve_instance.h"
#include "library/solver/failure.h"

namespace bj {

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
  /// Once all models are counted or listed.
  std::optional<model_count> count;
  /// Of a published procedure alone: whether it gave the answer, and whether it claimed the other.
  bool procedure_decided = false;
  bool procedure_wrong = false;
  /// What the search ran with: the user's options, and in the debug library its switches on top.
  solve_options options;
  failure fault;

  std::uint64_t laps() const { return counters.laps() + counting.laps + cover_laps; }
  std::uint64_t finds() const {
    return counters.training.finds + counters.circuit.finds + counting.finds;
  }
  std::uint64_t saved() const { return counters.training.saved + counting.saved; }

  result_fields fields() const {
    return {path,    result,        laps(),   counters.recoils(), saved(),
            finds(), solve_seconds, literals, variables,          clauses};
  }
};

/// As much of a record as a result string has.
inline solve_record record_with(const result_fields& fields) {
  solve_record record;
  record.path = fields.path;
  record.result = fields.result;
  // The string does not tell the two searches apart.
  record.counters.training.laps = fields.laps;
  record.counters.training.recoils = fields.recoils;
  record.counters.training.saved = fields.saved;
  record.counters.training.finds = fields.finds;
  record.solve_seconds = fields.solve_seconds;
  record.literals = fields.literals;
  record.variables = fields.variables;
  record.clauses = fields.clauses;
  return record;
}

}  // namespace bj
