#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/search/phases.h"
#include "library/formula/random.h"

namespace bj {

/// One round of local search (probSAT: Balint and Schöning, 2012). It takes a false clause and
/// flips one of its variables, favouring those that break few other clauses. The best assignment
/// that it meets becomes the saved phases, so the search starts near a model, or at one (Cai and
/// Zhang, 2021).
class walker {
 public:
  /// Starts from `signs`. At the root, when settled.
  walker(brain& state, const phase_vector& signs, random_source& random);

  /// Flips for about `effort`, then writes the best assignment to `signs`.
  void run(ticks effort, phase_vector& signs);

 private:
  struct clause_state {
    std::uint32_t num_true;
    /// The XOR of the variables of its true literals: where there is one, that variable.
    variable true_vars;
  };

  void copy_clauses();
  void enter(clause_index index);
  std::span<const clause_index> occurrences(quanton literal) const {
    return {occurrences_.data() + starts_[literal.code()],
            occurrences_.data() + starts_[literal.code() + 1]};
  }
  void set_weights();
  quanton pick(clause_view clause);
  void make_true(quanton literal);
  void note_broken(clause_index index);

  brain& brain_;
  random_source& random_;
  phase_vector values_;
  /// Those that the root leaves open, without their false literals.
  cnf clauses_;
  std::vector<clause_state> states_;
  /// The clauses of each literal in turn, and where each literal's begin.
  std::vector<clause_index> occurrences_;
  std::vector<std::uint32_t> starts_;
  /// For each variable, the clauses that only it makes true.
  std::vector<std::uint32_t> breaks_;
  std::vector<clause_index> broken_;
  /// For each false clause, where it is in broken_.
  std::vector<std::uint32_t> places_;
  /// By the number of breaks. All larger numbers count as the last.
  std::array<double, 32> weights_{};
  std::vector<double> sums_;
};

}  // namespace bj
