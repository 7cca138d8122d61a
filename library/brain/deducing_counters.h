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
  std::uint64_t rephasings = 0;
  std::uint64_t flips = 0;
  std::uint64_t lucky = 0;
  std::uint64_t simplifications = 0;
  std::uint64_t eliminated = 0;
  std::uint64_t eliminated_gates = 0;
  std::uint64_t subsumed = 0;
  std::uint64_t strengthened = 0;
  std::uint64_t vivified = 0;
  std::uint64_t probed = 0;
  std::uint64_t substituted = 0;
  std::uint64_t restored = 0;
  std::uint64_t offered = 0;
  std::uint64_t taken = 0;
  std::uint64_t imported = 0;
  std::uint64_t goals = 0;
  std::uint64_t compactions = 0;
  std::uint64_t implied = 0;
  std::uint64_t swept = 0;
  std::uint64_t transitive = 0;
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
    {"rephasings", &deducing_counters::rephasings, "Resets of the saved phases."},
    {"flips", &deducing_counters::flips, "Steps of local search."},
    {"lucky", &deducing_counters::lucky, "Models found by giving all variables one sign."},
    {"simplifications", &deducing_counters::simplifications, "Rounds of simplification."},
    {"eliminated", &deducing_counters::eliminated, "Variables eliminated by resolution."},
    {"eliminated_gates", &deducing_counters::eliminated_gates,
     "Those of them that a gate defined."},
    {"subsumed", &deducing_counters::subsumed, "Clauses removed as subsumed."},
    {"strengthened", &deducing_counters::strengthened,
     "Literals removed by self-subsuming resolution."},
    {"vivified", &deducing_counters::vivified, "Clauses that vivification shortened."},
    {"probed", &deducing_counters::probed, "Units and equivalences found by probing."},
    {"substituted", &deducing_counters::substituted,
     "Variables replaced by an equivalent literal."},
    {"restored", &deducing_counters::restored,
     "Variables put back for a later clause or assumption."},
    {"offered", &deducing_counters::offered, "Clauses offered to other threads."},
    {"taken", &deducing_counters::taken, "Clauses taken from other threads."},
    {"imported", &deducing_counters::imported, "Clauses taken from engines, such as training."},
    {"goals", &deducing_counters::goals, "Goals of a circuit that it has settled in turn."},
    {"compactions", &deducing_counters::compactions, "Times that it numbered its variables anew."},
    {"implied", &deducing_counters::implied, "Clauses removed since the others propagate as much."},
    {"swept", &deducing_counters::swept,
     "Units and equivalences found by searching nearby clauses."},
    {"transitive", &deducing_counters::transitive,
     "Binary clauses removed since a chain of others implies them."},
});

inline deducing_counters operator+(deducing_counters sum, const deducing_counters& more) {
  for (const deducing_counter& row : deducing_counter_table) sum.*row.member += more.*row.member;
  return sum;
}

/// A count may wrap around, and does so again when it is added.
inline deducing_counters operator-(deducing_counters rest, const deducing_counters& less) {
  for (const deducing_counter& row : deducing_counter_table) rest.*row.member -= less.*row.member;
  return rest;
}

}  // namespace bj
