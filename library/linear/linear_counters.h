#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bj {

/// See linear_counter_table.
struct linear_counters {
  std::uint64_t bounds = 0;
  std::uint64_t parities = 0;
  std::uint64_t proved = 0;
  std::uint64_t unproved = 0;
  std::uint64_t sums = 0;
  std::uint64_t refused = 0;
  std::uint64_t cases = 0;
  std::uint64_t facts = 0;
  std::uint64_t models = 0;
  std::uint64_t conflicts = 0;
  std::uint64_t reasons = 0;
  /// The first few arguments that became lemmas, each as a sentence.
  std::vector<std::string> arguments;
};

struct linear_counter {
  std::string_view name;
  std::uint64_t linear_counters::*member;
  std::string_view help;
};

inline constexpr auto linear_counter_table = std::to_array<linear_counter>({
    {"bounds", &linear_counters::bounds, "At-most and at-least constraints that were recovered."},
    {"parities", &linear_counters::parities, "XOR constraints that were recovered."},
    {"proved", &linear_counters::proved, "Constraints that an argument needed, and were proved."},
    {"unproved", &linear_counters::unproved, "Those that were false, or too hard to prove."},
    {"sums", &linear_counters::sums, "Lemmas that rest on sums of constraints."},
    {"refused", &linear_counters::refused, "Such lemmas that failed the kernel's check."},
    {"cases", &linear_counters::cases, "Sets of choices under which it counted."},
    {"facts", &linear_counters::facts, "Units and equivalences that elimination proved."},
    {"models", &linear_counters::models, "Models that a flow or an elimination led to."},
    {"conflicts", &linear_counters::conflicts, "Conflicts of the search that propagates XOR rows."},
    {"reasons", &linear_counters::reasons, "Literals and conflicts that those rows gave it."},
});

}  // namespace bj
