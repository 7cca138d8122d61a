#pragma once

#include <vector>

#include "library/brain/simplify/occurrence_index.h"

namespace bj {

/// Subsumption and strengthening. A clause that holds all literals of another says nothing more,
/// and can go. If it holds one of them negated instead, their resolvent subsumes it, so that
/// literal can go (Eén and Biere, 2005).
class subsumer {
 public:
  subsumer(brain& state, occurrence_index& index)
      : brain_(state), index_(index), marked_(state.num_codes()) {}

  /// Tries the clauses whose variables are all flagged as added. Only those can be new, or subsume
  /// one that is. If the meter reaches `limit` first, the rest keep their flags.
  void run_on_added(ticks limit);
  /// Tries each clause that the index lists as changed, until the meter reaches `limit`.
  void run_on_changed(ticks limit);

 private:
  void compare_binaries(quanton literal, ticks limit);
  void compare_binary(quanton literal, watch entry);
  void compare(clause_view clause, clause_id id, neuron_ref ref);
  quanton rarest_of(clause_view clause) const;

  brain& brain_;
  occurrence_index& index_;
  std::vector<std::uint8_t> marked_;
  /// For each marked literal, the binary clause that has it.
  std::vector<clause_id> binary_with_;
  std::vector<quanton> partners_;
  std::vector<watch> copies_;
  std::vector<neuron_ref> candidates_;
};

}  // namespace bj
