#pragma once

#include <optional>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj::linear {

/// What unit propagation leaves of a formula under some choices, over the same variables.
struct residue {
  /// None has a variable twice.
  cnf clauses;
  /// How long each was in the formula.
  std::vector<std::uint32_t> widths;
  std::vector<quanton> fixed;
};

/// Nothing if there is a conflict.
std::optional<residue> residue_of(const cnf& formula, clause_view choices, watchdog& guard);

/// A model of the formula that has most of `wanted`, if a short search finds one.
std::optional<model> model_near(const residue& left, std::vector<quanton> wanted, watchdog& guard);

}  // namespace bj::linear
