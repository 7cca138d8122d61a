#pragma once

#include <cstdint>

#include "library/formula/dimacs.h"
#include "library/solve_instance.h"

namespace bj {

/// All that a user can set. option_table.cpp gives each field its name and meaning.
struct settings {
  solve_options search;
  read_options reading;
  double time_limit = 0;
  double memory_limit = 0;
  /// Often enough for a line on a terminal to look alive.
  double progress_interval = 0.25;
  bool read_only = false;
  std::uint64_t skeleton_memory = skeleton_options().memory_bytes >> 20;
  bool write_proofs = false;
  bool test_result = false;
  bool as_release = false;
};

}  // namespace bj
