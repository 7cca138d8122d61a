#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/circuit/simulation/simulator.h"

namespace bj::circuits {

/// The wires that no pattern has told apart, up to their sign. The wire that is always false, whose
/// number is that of the variables, is among them.
class wire_classes {
 public:
  /// All are in one class. `first_round` gives their signs.
  wire_classes(const netlist& circuit, const simulator& first_round, watchdog& guard);

  /// Splits them by a round. Notes in `telling` a pattern for each split, and gives their number.
  std::size_t refine(const simulator& round, std::vector<std::uint32_t>& telling);
  /// It leaves its class at the next refinement.
  void drop(variable var) { dropped_[var] = true; }

  /// Those of its class, ascending, and itself among them. Empty if it is alone.
  std::span<const variable> class_of(variable var) const;
  bool together(variable one, variable other) const {
    return classes_[one] != alone && classes_[one] == classes_[other];
  }
  bool seems_constant(variable var) const { return together(var, zero_); }
  /// What `var` has been equal to, if it is together with `other`.
  quanton as_literal(variable var, variable other) const {
    return (other == zero_ ? quanton::falsity() : quanton(other, false)) ^
           (signs_[var] != signs_[other]);
  }
  bool seems_true(quanton literal) const {
    return seems_constant(literal.var()) &&
           (as_literal(literal.var(), zero_) ^ literal.negative()) == quanton::truth();
  }
  variable zero() const { return zero_; }
  std::size_t num_members() const { return members_.size(); }

 private:
  static constexpr std::uint32_t alone = ~std::uint32_t{0};

  struct stray {
    std::uint64_t hash = 0;
    variable var = 0;
    std::uint32_t pattern = 0;
  };

  void close_class(std::size_t start);

  watchdog& guard_;
  variable zero_;
  // By wire.
  std::vector<std::uint8_t> signs_;
  std::vector<std::uint8_t> dropped_;
  std::vector<std::uint32_t> classes_;
  /// Class by class.
  std::vector<variable> members_;
  std::vector<std::uint32_t> starts_;
  std::vector<variable> old_members_;
  std::vector<std::uint32_t> old_starts_;
  std::vector<stray> strays_;
};

}  // namespace bj::circuits
