#include "library/models/walking_counter.h"

namespace bj {
namespace {

/// More of them cost memory, and fewer cost multiplications.
constexpr std::size_t least_factors_per_partial_product = 8;
constexpr std::size_t words_per_further_factor = 16;

}  // namespace

bool walking_counter::run(ticks budget) {
  const ticks deadline = guard_.spent() + budget;
  if (!walk_) walk_.emplace(formula_, weights_.shown(), known_, guard_);
  while (guard_.spent() < deadline) {
    const model_walk::arrival reached = walk_->advance(deadline);
    if (reached == model_walk::arrival::end) return true;
    if (reached == model_walk::arrival::at_model) add_model(*walk_);
  }
  return false;
}

void walking_counter::add_model(const model_walk& walk) {
  ++counters_.walked;
  guard_.poll(2);
  while (products_.back().trail_length > walk.unchanged()) products_.pop_back();
  product_ = products_.back().value;
  const clause_view trail = weights_.weighs_any() ? walk.trail() : clause_view();
  std::size_t factors = 0;
  for (std::size_t at = products_.back().trail_length; at < trail.size(); ++at) {
    if (weights_.rank(trail[at]) == 0) continue;
    product_.multiply(weights_.factor(trail[at]), guard_);
    if (++factors <
        least_factors_per_partial_product + product_.words().size() / words_per_further_factor) {
      continue;
    }
    products_.push_back({at + 1, product_});
    factors = 0;
  }
  sum_ += product_;
}

}  // namespace bj
