#pragma once

#include <string>
#include <string_view>

#include "library/solve_record.h"

namespace bj {

// The one-line summary of a solve that 2016 scripts read.

constexpr const char* result_titles =
    "file_path|result|num_laps|num_recoils|num_cnf_saved|num_cnf_finds|solve_time|num_lits|"
    "num_vars|num_ccls|";

std::string_view outcome_name(outcome result);

std::string result_string(const solve_record& record);

/// The inverse. A path may hold the separator, and a line end may follow. Throws call_error.
solve_record parse_result_string(std::string_view text);

/// Compares all but the path and the time with the file PATH.test, or writes that file if it is
/// missing. Throws call_error on a difference, and write_failure.
void test_result(const solve_record& record, const std::string& path);

}  // namespace bj
