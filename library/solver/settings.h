#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "library/io/dimacs.h"
#include "library/search/solve_instance.h"
#include "library/upkeep/upkeep.h"

namespace bj {

enum class procedure_kind : std::uint8_t { training, cover, triples };

/// Rounded up, and held within a size_t.
inline std::size_t bytes_in(double megabytes) {
  constexpr double more_than_any_machine = 1e12;
  return static_cast<std::size_t>(
      std::ceil(std::min(megabytes, more_than_any_machine) * (1 << 20)));
}

/// All that a user can set. option_table.cpp gives each field its name and meaning.
struct settings {
  solve_options search;
  read_options reading;
  procedure_kind procedure = procedure_kind::training;
  bool trace_sets = false;
  bool trace_sums = false;
  bool count = false;
  double time_limit = 0;
  double memory_limit = 0;
  /// Often enough for a line on a terminal to look alive.
  double progress_interval = 0.25;
  bool read_only = false;
  std::uint64_t skeleton_memory = skeleton_options().memory_bytes >> 20;
  double lemma_time = upkeep_options().seconds_per_lemma;
  bool write_proofs = false;
  bool test_result = false;
  bool as_release = false;
  std::uint64_t cube_ticks = 0;
  /// Far more than a rank is silent for when it is only swapping, or reading a large cube.
  double rank_timeout = 60;
  bool trace_cubes = false;
};

/// For the lemmas in memory. Under a memory limit they leave the rest to the searches.
inline std::size_t skeleton_bytes(const settings& all) {
  constexpr double share_of_memory = 0.25;
  const auto wanted = static_cast<double>(all.skeleton_memory);
  if (all.memory_limit == 0) return bytes_in(wanted);
  return bytes_in(std::min(wanted, all.memory_limit * share_of_memory));
}

}  // namespace bj
