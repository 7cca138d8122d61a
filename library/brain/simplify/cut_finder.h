#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "library/brain/simplify/gate_finder.h"
#include "library/brain/simplify/gate_form.h"

namespace bj {

/// Joins small gates into larger ones of at most four inputs, by putting a gate in the place of the
/// input that it defines. Two pieces of circuit that compute the same in different ways, such as an
/// XOR and its three ANDs, then have a gate in common (cut sweeping: Eén, 2007).
class cut_finder {
 public:
  explicit cut_finder(brain& state) : brain_(state) {}

  /// In the order of their outputs' variables.
  void add(const gate& found);
  /// Hands out joined gates whose output is `var`, those of the fewest parts first.
  void find(variable var, const gate_finder::receiver& receive);

 private:
  /// A variable as a function of others.
  struct function {
    std::array<variable, most_table_inputs> inputs{};
    std::uint32_t num_inputs = 0;
    truth_table table = 0;

    std::span<const variable> support() const { return {inputs.data(), num_inputs}; }
  };
  struct part {
    variable output;
    function value;
    /// In clauses_.
    std::uint32_t first_clause;
    std::uint32_t num_clauses;
  };
  struct cut {
    function value;
    /// It is the cut at `base`, unless that is its own place, joined with one more part.
    std::uint32_t base;
    std::uint32_t last_part;
  };

  std::uint32_t first_part(variable var) const {
    return var < first_parts_.size() ? first_parts_[var]
                                     : static_cast<std::uint32_t>(parts_.size());
  }
  /// Calls `visit` for each part of a cut.
  template <class visitor>
  void for_each_part(std::uint32_t place, visitor visit) const;
  void join(std::uint32_t base, std::uint32_t added);

  brain& brain_;
  std::vector<part> parts_;
  std::vector<std::uint32_t> first_parts_;
  std::vector<neuron_ref> clauses_;
  std::vector<cut> cuts_;
  gate_form form_;
  gate joined_;
};

}  // namespace bj
