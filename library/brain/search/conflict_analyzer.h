#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/search/minimizer.h"

namespace bj {

/// The result of analysing a conflict: the clause to learn.
struct learned_clause {
  /// By falling level. Only the first is of the conflict's level.
  std::vector<quanton> literals;
  /// Where the clause propagates.
  std::uint32_t level = 0;
  std::uint32_t glue = 0;
  /// Empty unless the proof log is active.
  std::vector<clause_id> hints;
  /// The variables that the analysis met, and if asked for those that forced the clause's literals.
  std::vector<variable> involved;
};

/// Conflict analysis. Resolving a false clause with the cause of one of its literals gives another
/// false clause. Going back along the trail, the first with only one literal of the last level
/// (the first UIP of Marques-Silva and Sakallah, and Zhang et al.) propagates at an earlier level.
class conflict_analyzer {
 public:
  conflict_analyzer(brain& state, bool shrink) : brain_(state), minimizer_(state, marks_, shrink) {}

  void grow(variable num_vars) { marks_.resize(num_vars, mark::none); }

  /// `conflict` has a literal of the current level, which is not the root. The result lasts until
  /// the next call.
  learned_clause& analyze(neuron_ref conflict, bool with_causes = true);

 private:
  quanton resolve_to_first_uip(neuron_ref conflict);
  void note_use(neuron& cell);
  void involve(clause_view clause);
  void involve_causes();

  brain& brain_;
  std::vector<mark> marks_;
  minimizer minimizer_;
  learned_clause result_;
  /// Room for the variables that it meets, and a bit for each trail position that is left to
  /// resolve.
  std::vector<variable> met_;
  std::vector<std::uint64_t> unresolved_;
  /// The trail positions of the clause's literals from earlier levels.
  std::vector<std::uint32_t> earlier_;
  std::vector<variable> resolved_;
  /// Whether one of their causes has a literal that is false at the root.
  bool met_unit_ = false;
  std::vector<variable> chain_;
  /// For each level, the last count of a neuron's glue that met it.
  std::vector<std::uint64_t> level_stamps_;
  std::uint64_t stamp_ = 0;
};

}  // namespace bj
