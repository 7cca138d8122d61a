#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"

namespace bj::proofs {

/// The variables that move, each with its image.
using permutation = std::vector<std::pair<variable, quanton>>;

/// The uses and sums of one derivation, as a JSON proof has them: lemmas by position, and
/// permutations sparse. Every image is a constant or a literal of the formula that is being
/// refuted.
struct use_table {
  struct use {
    clause_index step = 0;
    /// Positions in the proof's lemmas and in the two lists below.
    std::size_t lemma = 0;
    std::size_t base = 0;
    std::vector<std::size_t> chain;
  };

  /// In the order of their steps.
  std::vector<use> uses;
  std::vector<substitution> substitutions;
  std::vector<permutation> permutations;
  arithmetic counting;
};

/// Gives a lemma's position, or throws proof_fault.
using lemma_position = std::function<std::size_t(const digest&)>;

/// The uses of `steps`, which refutes a formula of `num_vars` variables. An image beyond those
/// becomes false. Throws proof_fault if `steps` is malformed.
use_table tabulate(const derivation& steps, variable num_vars, const lemma_position& position_of,
                   watchdog& guard);

/// Makes the tables of a whole proof one at a time, so that they need not all be in memory.
class graph_tables {
 public:
  /// `proof` must outlive it, and refutes a formula of `num_vars` variables. Throws proof_fault.
  graph_tables(const proof_graph& proof, variable num_vars, watchdog& guard);

  /// The table of a lemma, or the formula's if `part` is the number of lemmas. Throws proof_fault.
  use_table of(std::size_t part) const;

 private:
  const proof_graph& proof_;
  variable num_vars_;
  std::unordered_map<digest, std::size_t, digest_hash> positions_;
  watchdog& guard_;
};

inline variable variables_of(const lemma_statement& claim) {
  return std::max(claim.clauses.num_vars(), claim.at_most_one.num_vars());
}

/// Applies a use's permutations, at a cost that follows their size rather than the formula's.
class chain_follower {
 public:
  /// `table` must outlive it.
  chain_follower(const use_table& table, variable num_vars, watchdog& guard)
      : table_(table), moves_(identity(table.uses.empty() ? 0 : num_vars)), guard_(guard) {}

  /// Throws proof_fault if a permutation is missing.
  substitution follow(substitution map, const use_table::use& step);

 private:
  const use_table& table_;
  /// The identity between calls.
  substitution moves_;
  watchdog& guard_;
};

}  // namespace bj::proofs
