#include "library/compat/debug_config.h"

#include <algorithm>
#include <limits>

#include "library/io/call_error.h"
#include "library/io/number_text.h"
#include "library/io/whole_file.h"

namespace bj {
namespace {

constexpr long all_laps = -1;
/// Thousands of lines, for a file that is written by hand.
constexpr std::size_t longest_file = 1 << 18;

/// Removes and returns the text before the first of `ends`.
std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view head = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(head.size() + 1, text.size()));
  return head;
}

bool is_known_level(long level) {
  return level >= 0 && level != 1 && level <= static_cast<long>(debug_level::fail_check);
}

}  // namespace

debug_config::debug_config(std::string_view text, const message_listener& tell) {
  for (long number = 1; !text.empty(); ++number) {
    const std::string_view line = take_until(text, "\n");
    if (const char* const fault = add_line(line.substr(0, line.find("//")))) {
      tell(message_kind::warning,
           std::string(file_name) + ':' + std::to_string(number) + ": ignored: " + fault);
    }
  }
}

debug_config debug_config::load(const message_listener& tell) {
  try {
    return {read_whole_file(file_name, longest_file).value_or(""), tell};
  } catch (const call_error& error) {
    tell(message_kind::warning, error.what());
    return {};
  }
}

const char* debug_config::add_line(std::string_view line) {
  constexpr const char* malformed = "expected LEVEL FIRST_LAP [LAST_LAP]";
  std::vector<long> numbers;
  while (!line.empty()) {
    const std::string_view word = take_until(line, " \t\r");
    if (word.empty()) continue;
    const auto number = parse_number<long>(word);
    if (!number || *number < all_laps) return malformed;
    numbers.push_back(*number);
  }
  if (numbers.empty()) return nullptr;
  if (numbers.size() == 2) numbers.push_back(all_laps);
  if (numbers.size() != 3) return malformed;
  if (!is_known_level(numbers[0])) return "unknown level";
  const long first = std::max(numbers[1], 0L);
  const long last = numbers[2] == all_laps ? std::numeric_limits<long>::max() : numbers[2];
  ranges_.push_back({static_cast<debug_level>(numbers[0]), static_cast<std::uint64_t>(first),
                     static_cast<std::uint64_t>(last)});
  return nullptr;
}

bool debug_config::active(debug_level level, std::uint64_t lap) const {
  return std::any_of(ranges_.begin(), ranges_.end(), [=](const range& laps) {
    return laps.level == level && laps.first_lap <= lap && lap <= laps.last_lap;
  });
}

solve_options debug_config::applied(solve_options options, std::uint64_t lap) const {
  options.only_deduce |= active(debug_level::only_deduce, lap);
  options.training.verify_lemmas |= active(debug_level::verify_lemmas, lap);
  options.training.find &= !active(debug_level::never_find, lap);
  options.training.write &= !active(debug_level::never_write, lap);
  options.training.train_smallest |= active(debug_level::train_smallest, lap);
  return options;
}

}  // namespace bj
