#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace bj {

/// See deducing_counter_table.
struct deducing_counters {
  std::uint64_t conflicts = 0;
  std::uint64_t choices = 0;
  std::uint64_t recoils = 0;
  std::uint64_t propagations = 0;
  std::uint64_t restarts = 0;
  std::uint64_t reused_levels = 0;
  std::uint64_t mode_switches = 0;
  std::uint64_t reductions = 0;
  std::uint64_t shrunk = 0;
  std::uint64_t units = 0;
};

struct deducing_counter {
  std::string_view name;
  std::uint64_t deducing_counters::*member;
  std::string_view help;
};

inline constexpr auto deducing_counter_table = std::to_array<deducing_counter>({
    {"conflicts", &deducing_counters::conflicts, "Clauses that the search found false."},
    {"choices", &deducing_counters::choices, "Literals that the search chose."},
    {"recoils", &deducing_counters::recoils, "Levels undone after conflicts."},
    {"propagations", &deducing_counters::propagations, "Literals propagated."},
    {"restarts", &deducing_counters::restarts, "Restarts."},
    {"reused_levels", &deducing_counters::reused_levels, "Levels that restarts kept."},
    {"mode_switches", &deducing_counters::mode_switches, "Changes between focused and stable."},
    {"reductions", &deducing_counters::reductions, "Rounds of deleting learned clauses."},
    {"shrunk", &deducing_counters::shrunk, "Literals that shrinking took from learned clauses."},
    {"units", &deducing_counters::units, "Variables fixed for good."},
});

}  // namespace bj
