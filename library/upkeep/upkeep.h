#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "library/formula/watchdog.h"

// The commands that look after the skeleton under `root`, as docs/skeleton.md describes them.
// Solvers may use the skeleton meanwhile. A command that cannot do its job throws store_error
// (skeleton/store_error.h), whose message names the file and the cause. Each may also throw
// `stopped` and std::bad_alloc, and leaves the skeleton whole.

namespace bj {

struct upkeep_options {
  /// verify: also check each lemma's derivation, or prove the lemma again.
  bool prove = false;
  /// import: take lemmas and formulas unchecked, and model counts too.
  bool trust = false;
  /// verify and import: how long one lemma may take to prove.
  double seconds_per_lemma = 60;
  /// prune: the skeleton's size cap from now on, in bytes. 0 is no cap.
  std::optional<std::uint64_t> size_cap;
  /// prune: also evict what has not been saved or used for this many days.
  std::optional<double> unused_days;
};

struct upkeep_report {
  struct figure {
    /// A string literal.
    const char* name;
    std::uint64_t value;
  };
  /// In the order to show them. Later versions may add more.
  std::vector<figure> figures;
  /// What is damaged or was refused, a line each. The figure "faults" counts those left out too.
  std::vector<std::string> faults;

  /// Whether the command found nothing wrong: exit status 0.
  bool whole() const { return faults.empty(); }
  /// Nothing if there is no such figure.
  std::optional<std::uint64_t> operator[](std::string_view name) const {
    for (const figure& one : figures) {
      if (one.name == name) return one.value;
    }
    return std::nullopt;
  }
};

/// What the skeleton holds. All counts are 0 if there is none yet.
upkeep_report skeleton_stats(const std::string& root, watchdog& guard);

/// Checks the file, and every name, checksum and reference in it. It changes nothing.
upkeep_report verify_skeleton(const std::string& root, const upkeep_options& options,
                              watchdog& guard);

/// Writes a tree of DIMACS files named by SHA-256, and beside them the rest of the training.
upkeep_report export_skeleton(const std::string& root, const std::string& folder, watchdog& guard);

/// Takes in an exported tree, another skeleton, a 2016 skeleton, or DIMACS files. Whatever is not
/// shown to be unsatisfiable is refused, as a fault, and the rest still comes in.
upkeep_report import_skeleton(const std::string& root, const std::string& path,
                              const upkeep_options& options, watchdog& guard);

/// Drops damaged records, evicts as `options` and the size cap ask, and gives free space back.
upkeep_report prune_skeleton(const std::string& root, const upkeep_options& options,
                             watchdog& guard);

}  // namespace bj
