#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/simplify/gate_finder.h"

namespace bj {

/// What a gate computes, written the same way for all gates that compute the same of the same
/// inputs: a truth table over the variables that matter, or a sorted list for a wide conjunction.
struct gate_form {
  /// Brings a gate to this form. Its inputs may repeat, clash or be constants.
  void assign(gate::kind function, truth_table gate_table, clause_view gate_inputs);

  bool same_function(const gate_form& other) const {
    return table == other.table && inputs == other.inputs;
  }
  std::uint64_t hash() const;

  /// Ascending, and positive if there is a table. With none the function is false, and with one it
  /// is that input.
  std::vector<quanton> inputs;
  /// False in its first row. A wide conjunction has 0.
  truth_table table = 0;
  /// The gate's output is the negation of this function.
  bool negated = false;

 private:
  void tabulate(gate::kind function, truth_table gate_table, clause_view gate_inputs);
  void drop_idle_inputs();
};

}  // namespace bj
