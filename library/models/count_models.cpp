// Two methods race. The counter splits the formula into components, and is the only hope where
// there are many models. The walk goes from model to model as a listing does, and is far quicker
// where there are few and they are hard to find.
//
// The counter may spend a share of what a listing is known to cost: of the work done before the
// count, of the walk's, and of handing over as many models as are known to exist. So a count takes
// about two listings at worst, and once the models are known to be many, the walk rests.

#include "library/models/count_models.h"

#include <algorithm>

#include "library/models/list_models.h"
#include "library/models/model_counter.h"
#include "library/models/walking_counter.h"

namespace bj {
namespace {

/// About a millisecond, in which the counter finishes a small formula or finds its stored count.
constexpr double head_start = 200'000;
/// Well under 1, since its ticks take up to twice the time of the brain's.
constexpr double counters_share = 0.4;
/// The longest turn of the walk, in which a large formula's brain gets somewhere.
constexpr double longest_walk = 1e9;

class count_race {
 public:
  count_race(const instance& problem, const weighting& weights, const search_help& help,
             const counting_options& options, skeleton& store, watchdog& guard,
             counting_counters& counters)
      : guard_(guard),
        listing_cost_(static_cast<double>(guard.spent())),
        cost_per_model_(static_cast<double>(ticks_to_hand_over(problem))),
        share_(counters_share / static_cast<double>(cache_weight(problem.clauses.num_vars()))),
        counter_guard_(guard,
                       [this, walks = options.walk] { return walks && !sum_ && walk_wins(); }),
        walker_(problem.clauses, weights, help, guard, counters) {
    unless_stopped([&] {
      counter_.emplace(problem.clauses, weights, help, options, store, counter_guard_, counters);
      sum_ = counter_->run();
    });
    counter_guard_.rethrow();
    if (sum_) return;
    sum_ = walker_.sum();
    counter_guard_.rearm();
    if (counter_) unless_stopped([&] { counter_->learn(sum(), guard.spent()); });
  }

  const big_int& sum() const { return sum_.value(); }

 private:
  bool walk_wins() {
    const double models = std::max(walker_.models(), counter_ ? counter_->least_models() : 0);
    const double allowed = head_start + share_ * (listing_cost_ + models * cost_per_model_);
    const double overdrawn = static_cast<double>(counter_guard_.spent()) - allowed;
    if (overdrawn <= 0) return false;
    const ticks start = guard_.spent();
    const bool done = walker_.run(static_cast<ticks>(std::min(overdrawn / share_, longest_walk)));
    listing_cost_ += static_cast<double>(guard_.spent() - start);
    return done;
  }

  watchdog& guard_;
  double listing_cost_;
  double cost_per_model_;
  /// Less in a large formula, where the counter misses the caches and does not count that.
  double share_;
  watchdog::child counter_guard_;
  walking_counter walker_;
  std::optional<model_counter> counter_;
  std::optional<big_int> sum_;
};

}  // namespace

counting_result count_models(const instance& problem, const search_help& help,
                             const counting_options& options, skeleton& store, watchdog& guard,
                             counting_counters& counters) {
  const weighting weights(problem, guard);
  big_int sum = count_race(problem, weights, help, options, store, guard, counters).sum();
  const bool satisfiable =
      !sum.is_zero() ||
      (weights.may_cancel() && scout(problem.clauses, help, guard).ask({}) == verdict::satisfiable);
  return {satisfiable,
          write_count(std::move(sum), weights.outside(), problem.question.type(), guard)};
}

}  // namespace bj
