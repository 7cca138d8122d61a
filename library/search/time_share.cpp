#include "library/search/time_share.h"

#include <algorithm>

namespace bj {
namespace {

/// An engine's first look at a formula takes about this many ticks for each literal.
constexpr ticks first_look = 16;
/// A look that takes less than this comes before the brain. On a larger formula it waits until the
/// brain has spent `wait_factor` times the excess, so that easy formulas never pay for it.
constexpr ticks free_look = 6'000'000;
constexpr ticks wait_factor = 4;
/// `start` is this and the first look.
constexpr ticks least_start = 500'000;
constexpr ticks idle_share = 40;
/// One long step may exceed the allowance by this much.
constexpr ticks overdraft = 3'000'000;

/// `trial` grows with the formula. Without signs of structure it stops at the first of these, and
/// with them it starts at one of the others. Many ordinary formulas are a little suggestive.
constexpr ticks trial_per_literal = 60;
constexpr ticks most_trial_if_plain = 6'000'000;
constexpr ticks least_trial_if_suggestive = 8'000'000;
constexpr ticks least_trial_if_symmetric = 30'000'000;

/// The part of `most_earned` that does not wait for the brain: so much, and more for each literal.
constexpr ticks longest_solo = 5'000'000;
constexpr ticks solo_per_literal = 100;
/// The rest is this many ticks for each of the brain's first `long_run`, and one for each after.
constexpr ticks busy_share = 4;
constexpr ticks long_run = 40'000'000;
/// The same on an engine's own terms, however long the run.
constexpr ticks own_busy_share = 8;

ticks trial_for(structure signs, ticks literals) {
  const ticks for_size = trial_per_literal * literals;
  if (signs == structure::plain) return std::min(for_size, most_trial_if_plain);
  return for_size +
         (signs == structure::suggestive ? least_trial_if_suggestive : least_trial_if_symmetric);
}

}  // namespace

bool time_share::is_due(const engine::prospects& bid, ticks spent, ticks deducing) const {
  if (bid.sure) return true;
  if (bid.terms) {
    // Such an engine works on a numbering of its own, and misses the cache about half as often.
    deducing = deducing / (weight_ + 1) * 2;
    return deducing >= bid.terms->not_before &&
           spent < bid.terms->granted + std::min(deducing, bid.terms->trial) +
                       deducing / bid.terms->share +
                       std::min(bid.earned, own_busy_share * deducing);
  }
  deducing /= weight_;
  const ticks look = first_look * literals_;
  if (deducing < wait_factor * (weight_ * look - std::min(weight_ * look, free_look))) return false;
  const ticks most_earned = longest_solo + solo_per_literal * literals_ + deducing +
                            (busy_share - 1) * std::min(deducing, long_run);
  const ticks allowance = least_start + look + deducing / idle_share +
                          std::min(deducing, trial_for(bid.signs, literals_)) +
                          std::min(bid.earned, most_earned);
  return spent + bid.next_step - std::min(bid.next_step, overdraft) < allowance;
}

}  // namespace bj
