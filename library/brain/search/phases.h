#pragma once

#include <cstddef>
#include <vector>

#include "library/brain/brain.h"

namespace bj {

/// A value for each variable.
using phase_vector = std::vector<truth>;

inline truth phase_of(quanton literal) { return literal.negative() ? truth::no : truth::yes; }

/// The signs that choices take. Repeating a variable's last value keeps the parts of the formula
/// that were solved (Pipatsrisawat and Darwiche, 2007). Repeating the longest assignment that had
/// no conflict makes the search climb towards a model (Biere and Fleury, 2020).
struct phases {
  /// Takes note of an assignment that propagated without conflict.
  void record(clause_view consistent) {
    extend(target, target_size, consistent);
    extend(best, best_size, consistent);
  }

  phase_vector saved;
  /// Open where nothing is recorded.
  phase_vector target;
  /// Like the target, but kept over several rephasings.
  phase_vector best;
  std::size_t target_size = 0;
  std::size_t best_size = 0;

 private:
  static void extend(phase_vector& values, std::size_t& size, clause_view consistent) {
    if (consistent.size() <= size) return;
    size = consistent.size();
    for (const quanton literal : consistent) values[literal.var()] = phase_of(literal);
  }
};

}  // namespace bj
