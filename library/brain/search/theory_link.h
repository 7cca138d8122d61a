#pragma once

#include <vector>

#include "library/brain/brain.h"
#include "library/brain/search/decision_heuristic.h"
#include "library/brain/theory.h"

namespace bj {

/// Brings what a theory propagates onto the trail.
class theory_link {
 public:
  struct outcome {
    /// Unless this is set, the theory has nothing to say.
    bool has_acted = false;
    /// It is false, with two literals of the current level.
    neuron_ref conflict = no_neuron;
  };

  /// All must outlive it. The search has been given so many clauses.
  theory_link(brain& state, decision_heuristic& decisions, theory& consulted,
              clause_index num_given);

  /// When settled.
  outcome consult();

 private:
  brain& brain_;
  decision_heuristic& decisions_;
  theory& theory_;
  clause_index num_given_;
  cnf reasons_;
  std::vector<quanton> clause_;
};

}  // namespace bj
