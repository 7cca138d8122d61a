#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "library/brain/simplify/occurrence_index.h"

namespace bj {

/// Clauses that make one literal a function of others.
struct gate {
  enum class kind : std::uint8_t {
    conjunction,
    /// The inputs are the condition, the value if it holds and the value if not.
    selection,
    /// True if an odd number of the inputs are.
    parity,
  };

  kind function = kind::conjunction;
  quanton output;
  std::vector<quanton> inputs;
  std::vector<neuron_ref> clauses;
};

/// Recovers the AND, if-then-else and XOR gates that a circuit's clauses came from.
class gate_finder {
 public:
  /// Tells whether to look for more.
  using receiver = std::function<bool(const gate&)>;

  gate_finder(brain& state, occurrence_index& index)
      : brain_(state), index_(index), binary_with_(state.num_codes(), no_neuron) {}

  /// Hands out the gates whose output is a literal of `var`.
  void find(variable var, const receiver& receive);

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

  bool find_conjunctions(quanton output, const receiver& receive);
  bool find_selections(quanton output, const receiver& receive);
  void collect_half_cases(quanton literal, std::vector<half_case>& cases);
  void find_parities(variable var, const receiver& receive);
  bool is_parity(std::span<const parity_row> rows);

  brain& brain_;
  occurrence_index& index_;
  gate found_;
  std::vector<neuron_ref> binary_with_;
  std::vector<half_case> rising_;
  std::vector<half_case> falling_;
  std::vector<whole_case> cases_;
  std::vector<parity_row> rows_;
};

}  // namespace bj
