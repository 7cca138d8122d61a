#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/cause_tracer.h"

namespace bj {

/// Probing propagates both values of a variable in turn. A value that ends in a conflict is ruled
/// out. A literal that both make true is a unit, and one that follows the variable both ways is
/// equivalent to it (Le Berre, 2001).
class prober {
 public:
  explicit prober(brain& state) : brain_(state), tracer_(state) {}

  /// Spends about `effort`, going on with the variable after the last round's. At the root, when
  /// settled.
  void run(ticks effort);

 private:
  void probe(quanton literal);
  /// Chooses and propagates. If that fails, fixes the negation instead.
  bool holds(quanton literal);
  /// Logs that the only choice implies `literal`, which is true.
  clause_id log_implication(quanton literal);

  brain& brain_;
  cause_tracer tracer_;
  variable next_ = 0;
  /// For each literal, the last probe whose first value made it true.
  std::vector<std::uint64_t> implied_in_;
  std::uint64_t probes_ = 0;
};

}  // namespace bj
