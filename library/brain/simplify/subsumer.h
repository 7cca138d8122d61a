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

  /// Tries each changed neuron against all that it might subsume, until the meter reaches `limit`.
  void run(ticks limit);

 private:
  void compare(neuron_ref ref);

  brain& brain_;
  occurrence_index& index_;
  std::vector<std::uint8_t> marked_;
  std::vector<neuron_ref> candidates_;
};

}  // namespace bj
