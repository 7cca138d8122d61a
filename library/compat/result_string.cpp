#include "library/compat/result_string.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "library/io/call_error.h"
#include "library/io/number_text.h"
#include "library/io/whole_file.h"

namespace bj {
namespace {

constexpr char separator = '|';
constexpr std::array<std::string_view, 4> outcome_names = {"unknown", "yes_satisf", "no_satisf",
                                                           "error"};
/// Several times the longest path.
constexpr std::size_t longest_test_file = 1 << 16;

[[noreturn]] void refuse(const std::string& cause) {
  throw call_error(error_code::parse_bad_number, "not a result string: " + cause);
}

/// Takes fields off the end of a result string, since only the first may hold the separator.
class fields_from_end {
 public:
  explicit fields_from_end(std::string_view text) : rest_(text) {
    while (rest_.ends_with('\n') || rest_.ends_with('\r')) rest_.remove_suffix(1);
    if (!word().empty()) refuse("it does not end in '|'");
  }

  std::string_view word() {
    const std::size_t cut = rest_.rfind(separator);
    if (cut == std::string_view::npos) refuse("it has too few fields");
    const std::string_view field = rest_.substr(cut + 1);
    rest_ = rest_.substr(0, cut);
    return field;
  }
  std::uint64_t count() {
    const auto value = parse_number<long>(word());
    if (!value || *value < 0) refuse("a count is not a whole number");
    return *value;
  }
  double seconds() {
    const auto value = parse_number<double>(word());
    if (!value || !std::isfinite(*value) || *value < 0) refuse("the time is not a number");
    return *value;
  }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

std::string comparable_string(result_fields record) {
  record.path.reset();
  record.solve_seconds = 0;
  return result_string(record);
}

}  // namespace

std::string_view outcome_name(outcome result) {
  return outcome_names[static_cast<std::size_t>(result)];
}

std::string result_string(const result_fields& record) {
  std::string text;
  for (const std::string& field :
       {record.path.value_or(""), std::string(outcome_name(record.result)),
        std::to_string(record.laps), std::to_string(record.recoils), std::to_string(record.saved),
        std::to_string(record.finds), seconds_text(record.solve_seconds),
        std::to_string(record.literals), std::to_string(record.variables),
        std::to_string(record.clauses)}) {
    text += field;
    text += separator;
  }
  return text;
}

result_fields parse_result_string(std::string_view text) {
  fields_from_end fields(text);
  result_fields record;
  record.clauses = fields.count();
  record.variables = fields.count();
  record.literals = fields.count();
  record.solve_seconds = fields.seconds();
  record.finds = fields.count();
  record.saved = fields.count();
  record.recoils = fields.count();
  record.laps = fields.count();
  const auto* const name = std::find(outcome_names.begin(), outcome_names.end(), fields.word());
  if (name == outcome_names.end()) refuse("the result is not one of the four words");
  record.result = static_cast<outcome>(name - outcome_names.begin());
  if (!fields.rest().empty()) record.path = fields.rest();
  return record;
}

void test_result(const result_fields& record, const std::string& path) {
  const std::string test_path = path + ".test";
  const std::string found = result_string(record);
  std::optional<std::string> expected = read_whole_file(test_path, longest_test_file);
  if (!expected) {
    watchdog no_limit;
    write_whole_file(test_path, no_limit, [&found](std::ostream& out) { out << found << '\n'; });
    return;
  }
  try {
    const result_fields earlier = parse_result_string(*expected);
    if (comparable_string(earlier) == comparable_string(record)) return;
    expected = result_string(earlier);
  } catch (const call_error& error) {
    throw call_error(error_code::test_failed, test_path + ": " + error.what());
  }
  throw call_error(error_code::test_failed,
                   test_path + ": expected " + *expected + " but got " + found);
}

}  // namespace bj
