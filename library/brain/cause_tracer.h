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
  void trace(clause_view literals) { trace(literals, no_neuron); }
  /// Starts from a neuron that is false, and ends the hints with it.
  void trace_conflict(neuron_ref conflict) { trace(brain_.neurons[conflict].fibres(), conflict); }

  /// The negations of the choices that were reached, the latest first.
  std::vector<quanton> clause;
  /// The variables that were forced on the way, in the order of the trail.
  std::vector<variable> chain;
  /// The units and causes on the way, in an order in which they fire.
  std::vector<clause_id> hints;

 private:
  void trace(clause_view literals, neuron_ref conflict);

  brain& brain_;
  std::vector<std::uint8_t> met_;
  /// Positions on the trail.
  std::vector<std::uint32_t> reached_;
  key_sorter<std::uint32_t> sorter_;
};

}  // namespace bj
