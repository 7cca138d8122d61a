#pragma once

#include "library/formula/instance.h"
#include "library/formula/lemma.h"
#include "library/formula/random.h"

namespace bj::testing {

/// An unsatisfiable formula, and a refutation of it that was built without any search.
struct sample_proof {
  instance formula;
  proof_graph proof;
};

/// Pigeonhole by induction on the holes. Each use shuffles the pigeons and holes of its lemma, and
/// reaches its branch through a chain of permutations.
sample_proof pigeonhole_proof(variable holes, bool groups, random_source& random);

/// A few random lemmas that use each other and the pigeonhole lemmas below `holes`, with all that a
/// derivation may hold: constants, maps that are not one to one, unused variables, groups, clauses
/// that take real propagation, uses that rest on earlier steps, repeated literals and gaps in the
/// user's numbering.
sample_proof random_proof(variable holes, random_source& random);

/// Changes one literal, step or map entry of `proof`.
void mutate(proof_graph& proof, variable num_vars, random_source& random);

/// `formula` with one clause dropped or one sign flipped.
instance near_miss(const instance& formula, random_source& random);

}  // namespace bj::testing
