#pragma once

#include "library/formula/instance.h"
#include "library/formula/lemma.h"

namespace bj::fuzz {

/// A small refutation with every kind of step, whose written forms the fuzzer starts from.
struct example {
  /// One variable chooses between two copies of pigeonhole 2.
  instance formula;
  /// The same with its last clause made harmless. It has a model, so nothing may refute it.
  instance near_miss;
  /// Uses its one lemma twice: by a map, and by that map and a symmetry.
  proof_graph proof;
  /// The same after a sum of bounds, and one of an equation and a parity.
  proof_graph proof_with_sums;
};

const example& the_example();

/// The lemma with those clauses.
lemma_ref lemma_of(const cnf& clauses);

}  // namespace bj::fuzz
