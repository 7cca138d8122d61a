#pragma once

#include <optional>
#include <vector>

#include "library/models/count_models.h"
#include "library/models/model_walk.h"

namespace bj {

/// Counts models one by one, in turns.
class walking_counter {
 public:
  /// It does no work before its first turn. All must outlive it.
  walking_counter(const cnf& formula, const weighting& weights, const search_help& help,
                  watchdog& guard, counting_counters& counters)
      : formula_(formula), weights_(weights), help_(help), guard_(guard), counters_(counters) {}

  /// Goes on for about `budget`, and tells whether it has met all models. Throws `stopped`.
  bool run(ticks budget);
  // Of those met so far.
  double models() const { return static_cast<double>(counters_.walked); }
  const big_int& sum() const { return sum_; }

 private:
  /// The product of the factors in the start of the walk's trail.
  struct partial_product {
    std::size_t trail_length = 0;
    big_int value = 1;
  };

  void add_model(const model_walk& walk);

  const cnf& formula_;
  const weighting& weights_;
  const search_help& help_;
  watchdog& guard_;
  counting_counters& counters_;
  std::optional<model_walk> walk_;
  /// Ascending. One model shares most of its trail with the next.
  std::vector<partial_product> products_{1};
  big_int product_;
  big_int sum_;
};

}  // namespace bj
