#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "library/formula/cnf.h"
#include "library/procedures/short_clause.h"

// The two procedures word for word as their papers give them, with no thought for speed. The tests
// and the benchmark hold the library against these.

namespace bj::testing {

/// The sets of one round of procedure A, literals ascending, each with its weight.
using weighed_sets = std::map<std::vector<quanton>, std::uint64_t>;

/// Unites every two sets of a round to get the next, until one is a cover or none can be united.
std::vector<weighed_sets> procedure_a_as_printed(const cnf& formula);

struct possible_clause {
  short_clause clause;
  bool active = false;
};

/// The five loops of Algorithm C, on exact 3-SAT. Returns all possible clauses at the fixed point.
/// Conflicts between clauses take one machine operation here, and a loop over characters in the
/// paper; and a clause that is already inactive is not tested again.
std::vector<possible_clause> algorithm_c_as_printed(const cnf& formula);

}  // namespace bj::testing
