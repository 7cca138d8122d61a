#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"

namespace bj {

/// Transitive reduction. A binary clause is an implication, and can go if a chain of others says
/// the same (as in CaDiCaL and Kissat). Nothing else deletes the learned ones, and each
/// makes its variables harder to eliminate.
class transitive_reducer {
 public:
  explicit transitive_reducer(brain& state) : brain_(state) {}

  /// Spends about `effort`, going on with the literal after the last round's. At the root, when
  /// settled.
  void run(ticks effort);

 private:
  bool has_detour(quanton one, quanton other);

  brain& brain_;
  std::uint32_t next_ = 0;
  /// The literals that a search has reached, and a mark for each.
  std::vector<quanton> reached_;
  std::vector<bool> is_reached_;
};

}  // namespace bj
