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
  /// Starts from a neuron that is false, and ends the antecedents with it.
  void trace_conflict(neuron_ref conflict) {
    trace(brain_.neurons[conflict].fibres());
    antecedents.push_back(brain_.neurons[conflict].id);
  }

  /// The negations of the choices that were reached, the latest first.
  std::vector<quanton> clause;
  /// The neurons on the way, in an order in which they fire.
  std::vector<clause_id> antecedents;

 private:
  brain& brain_;
  std::vector<std::uint8_t> met_;
  /// Positions on the trail.
  std::vector<std::uint32_t> reached_;
  key_sorter<std::uint32_t> sorter_;
};

}  // namespace bj
