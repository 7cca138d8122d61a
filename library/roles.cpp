#include "library/roles.h"

#include "library/formula/random.h"

namespace bj {

deducing_options usual_deducing(const solve_options& options) {
  deducing_options chosen = options.deducing;
  if (options.stores_answer()) chosen.track = tracking::bounded;
  if (options.want_core || options.want_proof) chosen.track = tracking::full;
  return chosen;
}

role role_of(std::uint32_t seat, const solve_options& options) {
  role part{options, usual_deducing(options)};
  part.options.only_deduce |= seat % 2 == 1;
  part.options.training.copy = seat / 2;
  // Seat 1 searches as one thread alone would. The stable mode is the better partner for it.
  deducing_options& own = part.deducing;
  const bool both_modes = own.focused && own.stable;
  if (both_modes && seat % 3 == 0) own.focused = false;
  if (both_modes && seat % 6 == 2) own.stable = false;
  // The order of a formula's variables often means something, so the first two keep it if they can.
  if (seat > 1 || (seat == 0 && !both_modes)) own.seed = mix(own.seed + seat + 1) | 1;
  return part;
}

}  // namespace bj
