#include "library/turns.h"

#include <algorithm>
#include <bit>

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
/// It may overdraw by this much for one long step.
constexpr ticks overdraft = 3'000'000;
/// It gets equal turns for a while, by the size of the formula and the signs of structure. Many
/// ordinary formulas look a little crowded or regular.
constexpr ticks benefit_if_plain = 6'000'000;
constexpr ticks benefit_if_suggestive = 8'000'000;
constexpr ticks benefit_if_symmetric = 30'000'000;
constexpr ticks benefit_per_literal = 60;
/// What it earns it may spend alone up to this much, and more for each literal.
constexpr ticks longest_solo = 5'000'000;
constexpr ticks solo_per_literal = 100;
/// Then it gets this many ticks for one, and in a long run one for one. So a symmetric formula
/// that only deducing can answer takes at worst about twice as long.
constexpr ticks busy_share = 4;
constexpr ticks long_run = 40'000'000;

/// With more variables, steps miss the caches. Deducing's ticks allow for that, and training's do
/// not.
constexpr variable cached_vars = 1 << 14;

}  // namespace

turns::turns(const cnf& formula)
    : literals_(formula.num_literals()),
      weight_(1 + std::bit_width(formula.num_vars() / cached_vars)) {}

bool turns::training_is_due(ticks deducing, ticks training, const prospects& case_for) const {
  if (case_for.sure) return true;
  deducing /= weight_;
  const ticks look = first_look * literals_;
  if (deducing < wait_factor * (weight_ * look - std::min(weight_ * look, free_look))) return false;
  ticks allowance = least_start + look + deducing / idle_share;
  if (case_for.signs != outlook::plain) {
    const ticks benefit =
        case_for.signs == outlook::suggestive ? benefit_if_suggestive : benefit_if_symmetric;
    allowance += std::min(deducing, benefit + benefit_per_literal * literals_);
  } else {
    allowance += std::min({deducing, benefit_per_literal * literals_, benefit_if_plain});
  }
  const ticks most_earned = longest_solo + solo_per_literal * literals_ + deducing +
                            (busy_share - 1) * std::min(deducing, long_run);
  allowance += std::min(case_for.earned, most_earned);
  return training + case_for.next_step - std::min(case_for.next_step, overdraft) < allowance;
}

}  // namespace bj
