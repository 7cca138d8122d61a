#pragma once

#include <array>
#include <cstdint>
#include <functional>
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
  /// The one that shortens the most short clauses, times the length of its row if it has one. A
  /// row is literals that stay interchangeable when one is set, so deciding n of them takes n + 1
  /// cases in place of 2 to the n. That finds counting arguments, such as one on a vertex's degree.
  whole_row,
};

inline constexpr std::array<branching_rule, 4> branching_rules{
    branching_rule::longest_propagation, branching_rule::most_shortening,
    branching_rule::tightest_clause, branching_rule::whole_row};

struct branching {
  quanton choice;
  /// It was chosen for its row.
  bool for_row = false;
  /// Literals that propagation alone refutes. If there are any, there is no choice.
  std::vector<quanton> failed;
};

/// Looks ahead on one literal of each colour of a canonical formula. Ties go to the least literal,
/// so every disguise takes the same steps. `in_row` tells whether the rest of a literal's colour
/// stays alike once it is set.
branching choose_branch(lookahead& state, const coloring& colors, branching_rule rule,
                        const std::function<bool(quanton)>& in_row, watchdog& guard);

}  // namespace bj
