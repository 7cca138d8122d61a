#include "library/cubes/forecast.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bj::cubes {
namespace {

// All figures are in doublings of the work.

/// At first a split is taken to halve the work about, mostly through its depth.
constexpr double first_depth_weight = -0.8;
constexpr double first_variables_weight = 0.15;
/// The variances of the weights at first, and what each cube adds to them.
constexpr std::array<double, 3> first_variance = {1, 0.05, 0.05};
constexpr std::array<double, 3> drift = {0.1, 0.0005, 0.0005};
/// That of cubes which look the same.
constexpr double noise = 1;
/// Whatever has been seen, splitting must be expected to end.
constexpr double weakest_depth_weight = -0.25;

double dot(const std::array<double, 3>& one, const std::array<double, 3>& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

}  // namespace

void forecast::note_made(const cube& fresh) {
  if (fresh.depth == 0) return;
  removed_variables_ += fresh.shrinkage;
  ++splits_;
}

forecast::triple forecast::features_of(const cube& open) const {
  const origin& from = origin_.value();
  return {1, open.depth - from.depth, (open.form.clauses.num_vars() - from.variables) / from.step};
}

void forecast::note_work(const cube& tried, double work, double doubt) {
  const double seen = std::log2(work + 1);
  if (!origin_) {
    origin_ = {static_cast<double>(tried.depth), static_cast<double>(tried.form.clauses.num_vars()),
               splits_ > 0 ? removed_variables_ / splits_ : 1};
    weights_ = {seen, first_depth_weight, first_variables_weight};
    for (std::size_t at = 0; at < weights_.size(); ++at) covariance_[at][at] = first_variance[at];
    return;
  }
  for (std::size_t at = 0; at < weights_.size(); ++at) covariance_[at][at] += drift[at];
  covariance_[0][0] += doubt;
  const triple features = features_of(tried);
  triple pull{};
  for (std::size_t at = 0; at < pull.size(); ++at) pull[at] = dot(covariance_[at], features);
  const double variance = noise + dot(pull, features);
  const double surprise = seen - dot(weights_, features);
  for (std::size_t row = 0; row < pull.size(); ++row) {
    weights_[row] += pull[row] / variance * surprise;
    for (std::size_t column = 0; column < pull.size(); ++column) {
      covariance_[row][column] -= pull[row] * pull[column] / variance;
    }
  }
  weights_[1] = std::min(weights_[1], weakest_depth_weight);
  weights_[2] = std::max(weights_[2], 0.0);
}

std::optional<double> forecast::work_of(const cube& fresh) const {
  if (!origin_) return std::nullopt;
  return std::exp2(dot(weights_, features_of(fresh)));
}

}  // namespace bj::cubes
