#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "library/cubes/cube_tree.h"

namespace bj::cubes {

/// Learns what a cube will take from those that have been tried. Depth tells most about the cubes
/// of a circuit, and the number of variables about those of a random formula. So the logarithm of
/// the work is fitted to both, by a Kalman filter, which follows it from one part of the tree to
/// the next.
class forecast {
 public:
  /// Hears of each new cube.
  void note_made(const cube& fresh);
  /// A `doubt` above 0 is for work that is itself a guess, and that the fit was far from.
  void note_work(const cube& tried, double work, double doubt = 0);
  /// Nothing until there has been some work.
  std::optional<double> work_of(const cube& fresh) const;

 private:
  /// For the constant, the depth and the variables.
  using triple = std::array<double, 3>;

  triple features_of(const cube& open) const;

  /// Features count from the first cube that was tried, and variables in what one split removes.
  struct origin {
    double depth = 0;
    double variables = 0;
    double step = 1;
  };
  std::optional<origin> origin_;
  double removed_variables_ = 0;
  double splits_ = 0;

  triple weights_{};
  std::array<triple, 3> covariance_{};
};

}  // namespace bj::cubes
