#pragma once

#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/random.h"
#include "tests/sequences/trace.h"

namespace bj::sequences {

/// Draws the formulas of one sequence. Many are relatives of earlier ones, since it takes those to
/// use what a solver has stored, rightly or wrongly.
class formula_maker {
 public:
  /// A `hard` one takes enough work for callbacks to come in the middle of its solve.
  clause_list draw(random_source& random, bool hard);

 private:
  std::vector<cnf> earlier_;
};

}  // namespace bj::sequences
