#pragma once

#include <cstdint>
#include <vector>

#include "library/formula/cnf.h"

namespace bj {

/// Counts `weight` if the literal is true, and 0 if it is false.
struct term {
  std::uint32_t weight = 1;
  quanton literal;
  bool operator==(const term&) const = default;
};
using expression = std::vector<term>;

/// What a derivation needs in order to count: variables that stand for linear constraints, and the
/// steps that add such constraints up.
struct arithmetic {
  /// `var` is true just if the expression is at least `bound`, or for a parity, if both are even or
  /// both are odd. It is in no clause of the formula, and in no expression.
  struct definition {
    variable var = 0;
    std::uint32_t expression = 0;
    std::uint32_t bound = 0;
    bool is_parity = false;
    bool operator==(const definition&) const = default;
  };

  /// The reason for one step. Once its clause is denied, the literal of each fact is true by unit
  /// propagation, and their constraints, each taken `weight` times, add up to one that is false.
  struct sum {
    clause_index step = 0;
    /// With 0 the constraints are bounds. Otherwise they are equations, of which a bound can be one
    /// half: the next fact must then be the other.
    std::uint32_t modulus = 0;
    std::vector<term> facts;
    bool operator==(const sum&) const = default;
  };

  /// For the number of true literals. Returns its position.
  std::uint32_t add_expression(clause_view literals) {
    expression& terms = expressions.emplace_back();
    for (const quanton literal : literals) terms.push_back({1, literal});
    return static_cast<std::uint32_t>(expressions.size() - 1);
  }
  bool empty() const { return definitions.empty() && sums.empty(); }
  std::size_t num_terms() const {
    std::size_t count = definitions.size();
    for (const expression& terms : expressions) count += terms.size();
    for (const sum& each : sums) count += each.facts.size();
    return count;
  }
  bool operator==(const arithmetic&) const = default;

  std::vector<expression> expressions;
  std::vector<definition> definitions;
  /// In the order of their steps.
  std::vector<sum> sums;
};

}  // namespace bj
