#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "library/stabilizer/sort_glb.h"
#include "library/training/lookahead.h"

namespace bj {

/// How a training search picks its choices. No one rule wins everywhere, so several take turns.
enum class branching_rule : std::uint8_t {
  /// The literal that propagates the most.
  longest_propagation,
  /// The one that shortens the most clauses, with short clauses counting for more.
  most_shortening,
  /// The one that propagates the most in the shortest clause of more than two literals.
  tightest_clause,
};

inline constexpr std::array<branching_rule, 3> branching_rules{branching_rule::longest_propagation,
                                                               branching_rule::most_shortening,
                                                               branching_rule::tightest_clause};

struct branching {
  quanton choice;
  /// Literals that propagation alone refutes. If there are any, there is no choice.
  std::vector<quanton> failed;
};

/// Looks ahead on one literal of each colour of a canonical formula. Ties go to the least literal,
/// so every disguise takes the same steps.
branching choose_branch(lookahead& state, const coloring& colors, branching_rule rule,
                        watchdog& guard);

}  // namespace bj
