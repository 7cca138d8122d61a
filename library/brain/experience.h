#pragma once

#include <cstdint>
#include <vector>

#include "library/proof/logged_clauses.h"

namespace bj {

/// What another search has found out about the formula, or one much like it. A brain goes on from
/// there.
struct experience {
  /// They follow from the formula by steps in the solve's log.
  logged_clauses learned;
  std::vector<std::uint16_t> glues;
  /// The rest is only advice. Literals to choose, the first first, each variable at most once.
  std::vector<quanton> choices;
  /// Whether those come from a model, and so are worth keeping to.
  bool from_model = false;
  /// How often that search had thinned out its learned clauses.
  std::uint64_t reductions = 0;
  /// What it took, in ticks.
  std::uint64_t work = 0;
};

}  // namespace bj
