#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "library/training/training_task.h"

namespace bj {

/// What the finders get at the start of training, one after the other.
struct finder_input {
  training_context& context;
  const residual& whole;
  /// The stored cores that the formula is large enough for, the most promising first.
  std::vector<digest> cores;
};

/// One way of proposing uses. Its option, NAME_finder, and its counters follow from this row.
struct finder_row {
  finder_kind kind;
  std::string_view name;
  finder_counters training_counters::*counters;
  /// The rest is empty for the equal finder, which runs at every node and cannot be turned off.
  bool training_options::*enabled;
  std::string_view help;
  /// Does what is quick, and may leave a task for the rest. Null for the aligned finder too, which
  /// is an engine.
  training_task::report (*start)(finder_input&);
};

/// In the order of finder_kind, which is the order in which they start.
std::span<const finder_row> finder_table();

inline const finder_row& row_of(finder_kind finder) {
  return finder_table()[static_cast<std::size_t>(finder)];
}

}  // namespace bj
