#include "library/models/walking_counter.h"

namespace bj {
namespace {

/// The next model mostly changes only the end of the trail. So each partial product covers half of
/// what the one before leaves, down to this many literals.
constexpr std::size_t shortest_stretch = 8;

}  // namespace

bool walking_counter::run(ticks budget) {
  const ticks deadline = guard_.spent() + budget;
  if (!walk_) walk_.emplace(formula_, weights_.shown(), help_, guard_);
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
  for (std::size_t at = products_.back().trail_length; at < trail.size();) {
    const std::size_t left = trail.size() - at;
    const std::size_t length = left < 2 * shortest_stretch ? left : left / 2;
    weights_.weigh(product_, trail.subspan(at, length), guard_);
    at += length;
    if (at < trail.size()) products_.push_back({at, product_});
  }
  sum_ += product_;
}

}  // namespace bj
