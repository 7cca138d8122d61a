#include "library/turns.h"

#include <algorithm>

namespace bj {
namespace {

/// Training's first look at a formula takes about this many ticks for each literal.
constexpr ticks first_look = 16;
/// It goes first if that is less than this. On a larger formula it waits until deducing has spent
/// `wait_factor` times the rest, so that easy ones never pay for it.
constexpr ticks free_look = 6'000'000;
constexpr ticks wait_factor = 4;
/// What it gets in any case: a start, and then one tick for each this many of deducing.
constexpr ticks least_start = 500'000;
constexpr ticks idle_share = 40;
/// With signs of structure, it gets equal turns up to this much, and for each literal.
constexpr ticks benefit_of_doubt = 30'000'000;
constexpr ticks benefit_per_literal = 100;
/// What it earns, it may spend alone up to this much, and then at this many ticks to one.
constexpr ticks longest_solo = 40'000'000;
constexpr ticks solo_per_literal = 400;
constexpr ticks busy_share = 6;

}  // namespace

bool turns::training_is_due(ticks deducing, ticks training, const prospects& outlook) const {
  if (outlook.sure) return true;
  const ticks look = first_look * literals_;
  if (deducing < wait_factor * (look - std::min(look, free_look))) return false;
  ticks allowance = least_start + look + deducing / idle_share;
  if (outlook.hopeful) {
    allowance += std::min(deducing, benefit_of_doubt + benefit_per_literal * literals_);
  }
  const ticks most_earned = longest_solo + solo_per_literal * literals_ + busy_share * deducing;
  return training < allowance + std::min(outlook.earned, most_earned);
}

}  // namespace bj
