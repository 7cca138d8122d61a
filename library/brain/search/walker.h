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

  void enter(const neuron& cell, neuron_ref ref);
  void set_weights();
  quanton pick(const neuron& cell);
  void make_true(quanton literal);
  void note_broken(clause_index index);

  brain& brain_;
  random_source& random_;
  phase_vector values_;
  std::vector<neuron_ref> refs_;
  std::vector<clause_state> states_;
  std::size_t num_literals_ = 0;
  literal_lists<clause_index> occurrences_;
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
