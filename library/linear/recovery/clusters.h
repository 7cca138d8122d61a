#pragma once

#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"
#include "library/linear/disjoint_sets.h"

namespace bj::linear {

/// Groups short clauses that lie close together. The clauses of one encoding form many triangles of
/// variables, and those of different constraints hardly any.
class clusters {
 public:
  /// `formula` must outlive it.
  clusters(const cnf& formula, watchdog& guard);

  /// It is in no triangle.
  bool is_loose(clause_index index) const { return loose_[index]; }
  /// Joins the clusters that look like stages of one encoding, and gives by variable the number of
  /// clusters that it is then in.
  std::vector<std::uint32_t> spreads();

 private:
  void join_triangles();
  void join_through_gates();
  /// Tells whether it has joined any.
  bool join_overlapping();

  const cnf& formula_;
  watchdog& guard_;
  /// By variable.
  flat_lists<clause_index> holding_;
  disjoint_sets sets_;
  std::vector<bool> loose_;
};

}  // namespace bj::linear
