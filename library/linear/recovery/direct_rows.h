#pragma once

#include <unordered_set>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/linear/row.h"

namespace bj::linear {

/// The constraints that are written out clause by clause, with no variables of their own.
struct direct_rows {
  std::vector<row> rows;
  /// By clause, whether it is a part of one.
  std::vector<bool> covered;
  /// The same, but for those so small that they may be stages of an encoding.
  std::vector<bool> in_large_row;
  /// hash_of_variables() for each bound.
  std::unordered_set<std::uint64_t> variable_sets{};  // NOLINT(*-member-init)
};

/// No clause of `formula` may have a variable twice.
direct_rows find_direct_rows(const cnf& formula, watchdog& guard);

}  // namespace bj::linear
