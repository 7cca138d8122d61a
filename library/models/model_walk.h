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
///
/// The shown variables are chosen first. Below them one model is enough, so of those that agree on
/// the shown variables it visits one.
class model_walk {
 public:
  enum class arrival : std::uint8_t { at_model, end, deadline };

  /// `help` must outlive it. Throws `stopped`, as advance() does.
  model_walk(const cnf& formula, const std::vector<bool>& shown, const search_help& help,
             watchdog& guard);

  /// Goes on to the next model, or until about when the watchdog has counted `deadline`. After the
  /// end it must not be called again.
  arrival advance(ticks deadline = deducing_search::unlimited);

  // At a model.
  const model& values() const { return values_; }
  /// Its true literals, of which the first unchanged() are as at the model before.
  clause_view trail() const { return state_.trail(); }
  std::size_t unchanged() const { return unchanged_; }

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
  bool ask_brain(ticks deadline);
  void drop_hidden_levels();
  void undo(std::size_t trail_length);
  void drop_level();

  watchdog& guard_;
  propagator state_;
  scout scout_;
  /// The variables, the shown ones first, and then those in most clauses.
  std::vector<variable> order_;
  std::size_t num_shown_;
  /// One for each level.
  std::vector<quanton> choices_;
  std::vector<level> levels_;
  model values_;
  /// So much of the trail is already in `values_`.
  std::size_t copied_ = 0;
  std::size_t unchanged_ = 0;
  bool at_model_ = false;
  /// Since the last model. At first the brain is asked with no choices made: a blind descent could
  /// enter a branch that is far harder to refute than the formula is to satisfy.
  int dead_ends_;
};

}  // namespace bj
