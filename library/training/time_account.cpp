#include "library/training/time_account.h"

#include <algorithm>

namespace bj {
namespace {

/// An engine's first look at a formula takes about this many ticks for each literal.
constexpr ticks first_look = 16;
/// A look that takes less than this comes before the brain. On a larger formula it waits until the
/// brain has spent `wait_factor` times the excess, so that easy formulas never pay for it.
constexpr ticks free_look = 6'000'000;
constexpr ticks wait_factor = 4;
/// It is granted this and the first look.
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

/// What it may spend of its earnings alone: so much, and more for each literal.
constexpr ticks longest_solo = 5'000'000;
constexpr ticks solo_per_literal = 100;
/// The rest is this many ticks for each of the brain's first `long_run`, and one for each after.
constexpr ticks busy_share = 4;
constexpr ticks long_run = 40'000'000;

ticks trial_for(structure signs, ticks literals) {
  const ticks for_size = trial_per_literal * literals;
  if (signs == structure::plain) return std::min(for_size, most_trial_if_plain);
  return for_size +
         (signs == structure::suggestive ? least_trial_if_suggestive : least_trial_if_symmetric);
}

}  // namespace

engine::terms training_terms(const cnf& formula, structure signs, ticks earned, ticks next_step,
                             ticks recalling) {
  const ticks literals = formula.num_literals();
  const ticks look = first_look * literals;
  const ticks weighted_look = cache_weight(formula.num_vars()) * look;
  return {.not_before = wait_factor * (weighted_look - std::min(weighted_look, free_look)),
          .granted = least_start + look,
          .owed = recalling + next_step - std::min(next_step, overdraft),
          .trial = trial_for(signs, literals),
          .share = idle_share,
          .earned = earned,
          .solo = longest_solo + solo_per_literal * literals,
          .haste = busy_share - 1,
          .haste_until = long_run,
          .has_own_numbering = false};
}

}  // namespace bj
