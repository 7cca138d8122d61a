#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/simplify/occurrence_index.h"

namespace bj {

/// Finds an AND, if-then-else or XOR gate that defines a variable, for elimination.
class gate_finder {
 public:
  gate_finder(brain& state, occurrence_index& index)
      : brain_(state), index_(index), binary_with_(state.num_codes(), no_neuron) {}

  /// The clauses of a gate whose output is a literal of `var`, or none. They last until the next
  /// call.
  const std::vector<neuron_ref>& find(variable var);

 private:
  /// A ternary clause of the output, read as: unless `guard` holds, the output follows `value`.
  struct half_case {
    quanton guard;
    quanton value;
    neuron_ref ref;

    std::uint64_t key() const { return std::uint64_t{guard.code()} << 32 | value.code(); }
  };
  /// Two that make the output equal to `value`.
  struct whole_case {
    half_case half;
    neuron_ref other;
  };
  struct parity_row {
    /// Of its variables, and of whether it has an odd number of negative literals.
    std::uint64_t hash;
    neuron_ref ref;
  };

  bool find_conjunction(quanton output);
  bool find_selection(quanton output);
  void collect_half_cases(quanton literal, std::vector<half_case>& cases);
  void find_parity(variable var);
  bool is_parity(std::span<const parity_row> rows);

  brain& brain_;
  occurrence_index& index_;
  std::vector<neuron_ref> found_;
  std::vector<neuron_ref> binary_with_;
  std::vector<half_case> rising_;
  std::vector<half_case> falling_;
  std::vector<whole_case> cases_;
  std::vector<parity_row> rows_;
};

}  // namespace bj
