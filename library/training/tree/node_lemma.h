#pragma once

#include <optional>

#include "library/formula/canon_cnf.h"
#include "library/proof/refutation.h"
#include "library/stabilizer/orbit.h"
#include "library/training/training_context.h"

namespace bj {

/// How a node was refuted, in the node's numbering.
struct node_refutation {
  /// The clauses that it took: the tauto.
  std::vector<clause_index> core;
  /// What the kernel checks the core by. Without it, the lemma is marked as unchecked.
  std::optional<case_split> reason;
  /// The same, for proofs.
  std::optional<derivation> steps;
  leaf_count tree_size;
  /// The branches that were closed as images of the first one.
  std::size_t symmetric_branches = 0;
};

/// A refuted choice, and the choices that checked symmetries make equal to it.
struct refuted_orbit {
  checked_use first;
  orbit choices;
  /// For each of the orbit's symmetries, the clause that each clause goes to.
  std::vector<std::vector<clause_index>> clause_images;
};

/// Checks the orbit's symmetries, and keeps only the first choice if one of them fails.
refuted_orbit close_orbit(checked_use first, orbit choices, variable num_vars, use_check& checker);

/// Joins the two halves of a node. `last` refutes it given some units. Each unit negates a choice
/// of `branches`, or a failed literal if there are no branches.
node_refutation join_branches(const cnf& formula, const refuted_orbit* branches,
                              const checked_use& last, use_check& checker, watchdog& guard);

/// What a deducing search found, or the whole formula with no reason if it kept no record.
node_refutation from_deduction(std::optional<refutation> found, clause_index clauses,
                               std::uint64_t conflicts);

/// A refutation of the whole of a formula with `num_vars` variables.
node_refutation from_use(const checked_use& refuted, variable num_vars);

/// The derivation of `clause` by one use.
derivation single_use(const proposal& use, variable num_vars, clause_view clause = {});

/// The same steps after a one-to-one renaming.
derivation renamed(const derivation& original, const substitution& renaming);

/// Makes and stores the lemma that is the core of `form`, whose clauses it may take. Null if the
/// kernel refuses it.
lemma_ref save_tauto(canon_cnf& form, node_refutation refuted, ticks work, lemma_store& lemmas);

}  // namespace bj
