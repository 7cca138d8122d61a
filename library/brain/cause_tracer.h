#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/key_sorter.h"

namespace bj {

/// Follows assignments all the way back to the choices that they came from.
class cause_tracer {
 public:
  explicit cause_tracer(brain& state) : brain_(state) {}

  /// Starts from the variables of `literals`, which are all assigned.
  void trace(clause_view literals);

  /// The negations of the choices that were reached, the latest first.
  std::vector<quanton> clause;
  /// The neurons on the way, in an order in which they fire.
  std::vector<clause_id> antecedents;
  /// None of those is learned or removed.
  bool only_originals = true;

 private:
  brain& brain_;
  std::vector<std::uint8_t> met_;
  /// Positions on the trail.
  std::vector<std::uint32_t> reached_;
  key_sorter<std::uint32_t> sorter_;
};

}  // namespace bj
