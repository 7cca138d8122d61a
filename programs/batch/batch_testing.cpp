#include "programs/batch/batch_testing.h"

#include <ben_jose.hpp>
#include <set>
#include <system_error>
#include <tuple>

#include "programs/batch/batch_files.h"

namespace bj::programs {
namespace {

auto answer_and_size(const bj_output_t& output) {
  return std::tuple(output.bjo_result, output.bjo_num_lits, output.bjo_num_vars,
                    output.bjo_num_ccls);
}

/// Empty if the outcome agrees with the result string `expected`.
std::string difference_from(const std::string& expected, const batch_outcome& outcome) {
  const ben_jose::solver parser;
  bj_parse_result_string(parser.handle(), expected.c_str());
  const bj_output_t earlier = parser.output();
  if (earlier.bjo_error != bje_no_error) return bj_get_error_message(parser.handle());
  if (answer_and_size(earlier) == answer_and_size(outcome.output)) return "";
  return std::string("expected ") + bj_get_result_string(parser.handle()) + " but got " +
         outcome.result_string;
}

}  // namespace

std::string test_path_of(const std::string& path) { return path + ".test"; }

void adopt_earlier_results(const std::vector<std::string>& paths, const std::string& log_path) {
  const std::set<std::string> wanted(paths.begin(), paths.end());
  const ben_jose::solver parser;
  std::ifstream log(log_path);
  for (std::string line; std::getline(log, line);) {
    bj_parse_result_string(parser.handle(), line.c_str());
    const bj_satisf_val_t result = bj_get_result(parser.handle());
    const char* const path = bj_get_solve_file_path(parser.handle());
    if (result == bjr_error || result == bjr_unknown_satisf || path == nullptr) continue;
    const std::string test_path = test_path_of(path);
    if (wanted.contains(path) && !present(test_path)) log_file(test_path).add(line + '\n');
  }
}

void test_answer(batch_outcome& outcome, const std::string& path) {
  const std::string test_path = test_path_of(path);
  try {
    if (!present(test_path)) {
      log_file(test_path).add(outcome.result_string + '\n');
      return;
    }
    const std::string difference = difference_from(first_line_of(test_path), outcome);
    if (difference.empty()) return;
    outcome.output.bjo_error = bje_test_failed;
    outcome.error_message = test_path + ": " + difference;
  } catch (const std::system_error& error) {
    outcome.output.bjo_error = bje_file_cannot_open;
    outcome.error_message = error.what();
  }
}

}  // namespace bj::programs
