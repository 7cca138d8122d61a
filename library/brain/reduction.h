#pragma once

#include <vector>

#include "library/proof/logged_clauses.h"

namespace bj {

/// What an engine has made of a formula, in the formula's numbering. Its clauses follow from the
/// formula by steps in the solve's log, and are never removed from that.
struct reduction {
  /// It has a model only if the formula has one.
  logged_clauses rest{};
  /// repair() with these makes that model.
  cnf repairs{};  // NOLINT(*-member-init)
  /// Literals that are best refuted one after the other.
  std::vector<quanton> goals{};  // NOLINT(*-member-init)
  /// It comes from the skeleton, which cannot vouch for the first two of those statements.
  bool is_recalled = false;

  bool is_refutation() const { return rest.size() == 1 && rest.clauses[0].empty(); }
};

}  // namespace bj
