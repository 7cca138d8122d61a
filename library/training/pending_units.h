#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "library/brain/engine.h"
#include "library/stabilizer/orbit.h"

namespace bj {

/// Choices that are refuted at a node which only known units lead to, and so in the whole formula.
struct refuted_choices {
  /// `first` refutes the origin of `choices`. Both are in the node's numbering.
  proposal first;
  orbit choices;
  substitution to_formula;
  /// Those units, as literals of the formula.
  std::vector<quanton> units;
};

/// What training has proved and the brain does not know yet, oldest first. Each clause costs the
/// worker a check on the whole formula, so they are only made when asked for.
class pending_units {
 public:
  void add(refuted_choices refuted) { waiting_.push_back(std::move(refuted)); }
  bool empty() const { return waiting_.empty(); }

  /// The next choice's negation, in a clause with those of the units above it: a use is checked in
  /// the formula alone. Nothing if another search has already given that choice.
  std::optional<engine::derived_clause> take(watchdog& guard);

 private:
  std::deque<refuted_choices> waiting_;
  /// The position in the first orbit.
  std::size_t next_ = 0;
  /// By literal of the formula.
  std::vector<bool> given_;
};

}  // namespace bj
