#pragma once

#include <optional>

#include "library/training/neuromap.h"
#include "library/training/training_context.h"

namespace bj {

// The paper's two-phase look-up. A formula's guide is the part that fixes its numbering: its
// shortest clauses, up to the length at which they mention every variable. A tauto is filed under
// the guide of the formula that it came from, and its clauses outside the guide are its diff. A
// later formula with the same guide, found by SHA-256, is refuted if its own diff holds that one.
// So longer clauses may come and go, and so may whatever residual_of() drops.

/// Files `tauto`, a use in the context's formula, of which `reduced` is the residual.
void file_variant(training_context& context, const residual& reduced, const proposal& tauto,
                  ticks budget);

struct variant_search {
  std::optional<checked_use> found;
  /// The tautos with the same guide whose diff did not fit as the guide numbers it. It may still
  /// fit under a symmetry of the guide, which is a job for the embedded finder.
  std::vector<digest> near_misses;
};

variant_search find_variant(training_context& context, const residual& reduced);

}  // namespace bj
