#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bj {

// The one-line summary of a solve that 2016 scripts read.

constexpr const char* result_titles =
    "file_path|result|num_laps|num_recoils|num_cnf_saved|num_cnf_finds|solve_time|num_lits|"
    "num_vars|num_ccls|";

/// Each has the value of a bj_satisf_val_t.
enum class outcome : std::uint8_t { unknown, satisfiable, unsatisfiable, error };

/// In the order of the titles.
struct result_fields {
  std::optional<std::string> path;
  outcome result = outcome::unknown;
  std::uint64_t laps = 0;
  std::uint64_t recoils = 0;
  std::uint64_t saved = 0;
  std::uint64_t finds = 0;
  double solve_seconds = 0;
  std::uint64_t literals = 0;
  std::uint64_t variables = 0;
  std::uint64_t clauses = 0;
};

std::string_view outcome_name(outcome result);

std::string result_string(const result_fields& record);

/// The inverse. A path may hold the separator, and a line end may follow. Throws call_error.
result_fields parse_result_string(std::string_view text);

/// Compares all but the path and the time with the file PATH.test, or writes that file if it is
/// missing. Throws call_error on a difference, and write_failure.
void test_result(const result_fields& record, const std::string& path);

}  // namespace bj
