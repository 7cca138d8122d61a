#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace bj {

/// See circuit_counter_table.
struct circuit_counters {
  std::uint64_t gates = 0;
  std::uint64_t one_sided = 0;
  std::uint64_t constraints = 0;
  std::uint64_t passes = 0;
  std::uint64_t patterns = 0;
  std::uint64_t queries = 0;
  std::uint64_t conflicts = 0;
  std::uint64_t congruent = 0;
  std::uint64_t equivalences = 0;
  std::uint64_t units = 0;
  std::uint64_t implied = 0;
  std::uint64_t counterexamples = 0;
  std::uint64_t undecided = 0;
  std::uint64_t pieces = 0;
  std::uint64_t lemmas = 0;
  std::uint64_t core_clauses = 0;
  std::uint64_t recovery_work = 0;
  std::uint64_t simulation_work = 0;
  std::uint64_t piece_work = 0;
  std::uint64_t copies = 0;
  std::uint64_t finds = 0;
  std::uint64_t recalled = 0;
  std::uint64_t recalled_work = 0;
  std::uint64_t cases = 0;
};

struct circuit_counter {
  std::string_view name;
  std::uint64_t circuit_counters::*member;
  std::string_view help;
};

inline constexpr auto circuit_counter_table = std::to_array<circuit_counter>({
    {"gates", &circuit_counters::gates, "Gates recovered that a constraint depends on."},
    {"one_sided", &circuit_counters::one_sided, "Those of them that bind in one direction only."},
    {"constraints", &circuit_counters::constraints, "Clauses that belong to no gate."},
    {"passes", &circuit_counters::passes, "Sweeps over the circuit."},
    {"patterns", &circuit_counters::patterns, "Values of the inputs that were simulated."},
    {"queries", &circuit_counters::queries, "Searches in a window or a cone."},
    {"conflicts", &circuit_counters::conflicts, "Conflicts in those, and in pieces."},
    {"congruent", &circuit_counters::congruent,
     "Gates merged because they compute the same of the same inputs."},
    {"equivalences", &circuit_counters::equivalences, "Gates proved equal to another wire."},
    {"units", &circuit_counters::units, "Gates proved constant."},
    {"implied", &circuit_counters::implied, "Wires that the constraints fix, or tie to another."},
    {"counterexamples", &circuit_counters::counterexamples, "Candidates that a search disproved."},
    {"undecided", &circuit_counters::undecided, "Times that a sweep left a candidate open."},
    {"pieces", &circuit_counters::pieces, "Hard candidates given a full search of their own."},
    {"lemmas", &circuit_counters::lemmas, "Pieces whose core the kernel has checked."},
    {"core_clauses", &circuit_counters::core_clauses, "Clauses in those cores."},
    {"recovery_work", &circuit_counters::recovery_work, "Ticks spent recovering gates."},
    {"simulation_work", &circuit_counters::simulation_work, "Ticks spent simulating."},
    {"piece_work", &circuit_counters::piece_work, "Ticks spent on pieces."},
    {"copies", &circuit_counters::copies, "Pieces that took the proof of an earlier one."},
    {"finds", &circuit_counters::finds, "Blocks of stored circuits that were found in this one."},
    {"recalled", &circuit_counters::recalled, "Merges that those spared a proof."},
    {"recalled_work", &circuit_counters::recalled_work, "Ticks that their proofs once took."},
    {"cases", &circuit_counters::cases, "Values of the inputs that were tried, in trying all."},
});

}  // namespace bj
