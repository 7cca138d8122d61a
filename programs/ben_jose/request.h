#pragma once

#include <ben_jose.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace bj::programs {

enum class upkeep_action : std::uint8_t { stats, verify, export_tree, import_path, prune };

/// What the command line asks for.
struct request {
  /// "-" is standard input.
  std::string file = "-";
  /// The other file or folder that a command takes.
  std::string path;

  std::optional<std::string> root;
  bool no_skeleton = false;
  bool only_deduce = false;
  bool relaxed = false;
  std::string procedure;
  bool count = false;
  long threads = 1;
  double time_limit = 0;
  double memory_limit = 0;
  std::optional<long> conflict_limit;
  /// Each is NAME=VALUE.
  std::vector<std::string> settings;

  bool quiet = false;
  bool verbose = false;
  bool no_model = false;
  std::optional<std::string> stats_file;
  std::optional<std::string> core_file;
  bool minimal_core = false;
  std::optional<std::string> proof_file;
  std::optional<std::string> drat_file;
  std::optional<std::string> lrat_file;
  /// `drat_file` was named by its place alone, as other solvers take it, and so may be a slip.
  bool drat_by_position = false;
  bool binary_drat = false;
  bool binary_lrat = false;
  std::optional<std::string> cnf_file;
  std::optional<std::string> viewer_file;
  std::optional<std::string> report_file;

  upkeep_action upkeep = upkeep_action::stats;
  bool prove = false;
  bool trust = false;
  /// Negative if not given.
  double max_megabytes = -1;
  double unused_days = -1;

  /// Not from the command line: what the program does to the solver of a plain solve beforehand.
  std::function<bj_error_t(bj_solver_t)> prepare;

  std::string family;
  std::vector<long> sizes;
  std::uint64_t seed = 1;
  bool plain = false;
  std::uint32_t dirt_percent = 0;
};

}  // namespace bj::programs
