#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "library/stabilizer/leaf.h"

namespace bj {

/// Finds the leaf with the least trace and certificate, which is the same for every numbering of a
/// formula. It searches the tree of choices, and skips a choice whose trace is already worse or
/// that a symmetry found so far maps to an earlier one (McKay, "Practical graph isomorphism").
class canonical_search {
 public:
  canonical_search(sort_glb& sorter, watchdog& guard) : sorter_(sorter), guard_(guard) {}

  /// Nothing if the budget runs out first. The sorter is left as it was.
  std::optional<leaf> run(ticks budget);

 private:
  struct level {
    sort_glb::checkpoint state;
    sorset cell = 0;
    /// The last one is on the current path.
    std::vector<sortee> tried;
    /// The symmetries that fix every choice above this level, once the search has come back here.
    std::vector<std::uint32_t> symmetries;
    /// The members of the cell that are still to try, likewise.
    std::optional<std::vector<sortee>> waiting;
    /// How much of `tried` and `symmetries` has been used to shorten `waiting`.
    std::size_t pruned_tried = 0;
    std::size_t pruned_symmetries = 0;
  };
  struct visit {
    leaf end;
    std::vector<sortee> path;
  };

  sortee likeliest(sorset cell, ticks budget);
  void inherit_symmetries();
  bool descend();
  void reach_leaf();
  bool choose(sortee literal);
  void prune(level& at);

  sort_glb& sorter_;
  watchdog& guard_;
  std::vector<level> levels_;
  /// How many levels have their symmetries.
  std::size_t informed_ = 0;
  std::vector<substitution> symmetries_;
  sortee first_choice_ = 0;
  refinement_trace best_trace_;
  /// The current path's trace is less than `best_trace_`.
  bool improving_ = true;
  /// One leaf of each kind that has the best trace, by certificate.
  std::unordered_map<std::uint64_t, visit> visited_;
  std::vector<std::uint8_t> covered_;
};

}  // namespace bj
