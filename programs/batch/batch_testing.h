#pragma once

#include <string>
#include <vector>

#include "programs/batch/batch_outcome.h"

namespace bj::programs {

/// The file that holds the expected result string of the formula at `path`.
std::string test_path_of(const std::string& path);

/// Gives each formula that has no FILE.test one, from its line in the results log of an earlier
/// run.
void adopt_earlier_results(const std::vector<std::string>& paths, const std::string& log_path);

/// Stands in for bjp_test_result where the counters depend on timing. It compares only the answer
/// and the formula's size with FILE.test, or writes that file if it is missing. A difference, like
/// trouble with the file, becomes the outcome's error.
void test_answer(batch_outcome& outcome, const std::string& path);

}  // namespace bj::programs
