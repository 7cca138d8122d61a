#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "library/models/propagator.h"
#include "library/models/scout.h"

namespace bj {

/// Visits each model of a formula once, as the leaves of one tree of choices. It adds no clause to
/// block a model, so it does not slow down or grow as they add up. Where it meets only dead ends
/// for a while, the brain finds the next branch that has a model.
class model_walk {
 public:
  /// Throws `stopped`, as advance() does.
  model_walk(const cnf& formula, watchdog& guard);

  /// Goes to the next model. False if there is none, after which it must not be called again.
  bool advance();
  const model& values() const { return values_; }

 private:
  struct level {
    /// Of the trail before the choice.
    std::size_t trail_length;
    /// The position of the choice's variable in `order_`. All before it are set.
    std::size_t rank;
    bool second_side;
  };

  bool descend();
  bool turn_back();
  bool find_fertile_branch();
  void drop_level();

  watchdog& guard_;
  propagator state_;
  scout scout_;
  /// The variables, those in most clauses first.
  std::vector<variable> order_;
  /// One for each level.
  std::vector<quanton> choices_;
  std::vector<level> levels_;
  model values_;
  /// So much of the trail is already in `values_`.
  std::size_t copied_ = 0;
  bool started_ = false;
};

}  // namespace bj
