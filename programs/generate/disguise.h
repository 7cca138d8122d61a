#pragma once

#include <cstdint>

#include "library/formula/cnf.h"
#include "library/formula/random.h"

namespace bj::generate {

/// The same formula with variables renamed, signs flipped, and clauses and literals reordered.
cnf disguise(const cnf& formula, random_source& random);

/// Appends about `percent` clauses for each hundred, which break symmetry and do not help a solver:
/// half define new gates, and half are long and random. An unsatisfiable formula stays so; a
/// satisfiable one may lose models to the long clauses.
cnf add_dirt(cnf formula, std::uint32_t percent, random_source& random);

}  // namespace bj::generate
