#pragma once

#include "library/formula/cnf.h"

namespace bj {

/// Clauses in a row of a formula, which together say one thing.
struct clause_range {
  clause_index first = 0;
  clause_index end = 0;
};

}  // namespace bj
