#pragma once

#include <cstddef>
#include <vector>

#include "library/models/components.h"
#include "library/models/weighting.h"

namespace bj {

/// Chooses how to divide a component's models. The choice is a list of literals: branch i has the
/// models in which literal i is the first true one, and a last branch those in which none is.
/// All are of shown variables, or else a model could be in two branches.
class brancher {
 public:
  brancher(const propagator& state, const component_stack& components, const weighting& weights,
           watchdog& guard);

  /// One literal as a rule. In a `symmetric` component it is a group of literals that exclude each
  /// other: settling all of a group at once keeps the rest symmetric, where settling a part of it
  /// leaves many forms that differ only in how far that has got.
  void choose(std::size_t component, bool symmetric, std::vector<quanton>& literals);

 private:
  std::vector<quanton> exactly_one_with(quanton literal);
  std::vector<quanton> at_most_one_with(quanton literal);
  std::vector<quanton> grown_from(std::vector<quanton> candidates);

  const propagator& state_;
  const component_stack& components_;
  const weighting& weights_;
  watchdog& guard_;
  std::vector<double> bonuses_;
  /// By literal code. All false between calls.
  std::vector<bool> excluded_;
};

}  // namespace bj
