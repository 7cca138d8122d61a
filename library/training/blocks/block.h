#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "library/formula/cnf.h"

namespace bj {

/// Variables that always occur together, and so spell one value: the inputs of an XOR that stands
/// for a variable, or the bits of a number.
///
/// They are read one after another, as in a decision diagram. Layer n has the states that the first
/// n bits can lead to, and the states of the last layer are the block's values.
struct block {
  std::vector<variable> bits;
  /// Every layer has two states, and the first bit's variable says which. Otherwise each pattern of
  /// bits is a state, with a new variable from `first_state` on.
  bool two_valued = false;
  variable first_state = 0;
  /// `next[n - 1][state][bit]` leads from layer n to the one after it.
  std::vector<std::vector<std::array<std::uint32_t, 2>>> next;
  /// For each value, the least pattern that spells it. The first bit is the lowest.
  std::vector<std::uint32_t> spellings;

  bool has_own_variables(std::size_t layer) const { return !two_valued && layer > 1; }
  std::uint32_t states(std::size_t layer) const { return two_valued ? 2 : 1U << layer; }
  /// "The first `layer` bits lead to this state". All layers use the same variables.
  quanton in_state(std::size_t layer, std::uint32_t state) const {
    return has_own_variables(layer) ? quanton(first_state + state, false)
                                    : quanton(bits[0], state == 0);
  }
  /// Adds the clause that the layer is in some state, unless that is a tautology.
  void add_some_state(std::size_t layer, cnf& to) const {
    if (!has_own_variables(layer)) return;
    for (std::uint32_t state = 0; state < states(layer); ++state) to.push(in_state(layer, state));
    to.close();
  }
};

}  // namespace bj
