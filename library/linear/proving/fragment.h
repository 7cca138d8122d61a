#pragma once

#include "library/formula/lemma.h"

namespace bj::linear {

/// Steps that derive the unit `root` from the support of a row, in its numbering. That literal is
/// defined, and says what the row says.
struct fragment {
  /// In last_needed: the step is needed to the end.
  static constexpr clause_index lasting = ~0U;

  explicit fragment(variable own_vars) : num_vars(own_vars) {}

  quanton define(std::uint32_t counted, std::uint32_t bound, bool is_parity = false) {
    const auto var = static_cast<variable>(num_vars + steps.counting.definitions.size());
    steps.counting.definitions.push_back({var, counted, bound, is_parity});
    return {var, false};
  }
  /// It follows by unit propagation.
  void add(clause_view clause, clause_index last_needed = lasting) {
    steps.steps.add(clause);
    steps.last_needed.push_back(last_needed);
  }
  void add_sum(clause_view clause, clause_view facts, std::uint32_t modulus = 0) {
    arithmetic::sum& made = steps.counting.sums.emplace_back(arithmetic::sum{size(), modulus, {}});
    for (const quanton fact : facts) made.facts.push_back({1, fact});
    add(clause);
  }
  clause_index size() const { return steps.steps.size(); }

  variable num_vars;
  derivation steps;
  quanton root;
};

}  // namespace bj::linear
