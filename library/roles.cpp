#include "library/roles.h"

#include <algorithm>

#include "library/formula/random.h"

namespace bj {
namespace {

/// Any borrowed clause sends a search another way, and for a model that is a new throw of the dice.
/// So the first seat takes none for this many times its solo, which makes half a second: what one
/// thread finds that soon, several do too.
constexpr ticks undisturbed_solos = 6;

}  // namespace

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
  deducing_options& own = part.deducing;
  if (seat == 0) {
    own.aloof_for = undisturbed_solos * std::min(options.solo_work, ~ticks{0} / undisturbed_solos);
    return part;
  }
  // Cuts can take 150 MB, and what they alone can answer the first seat does.
  own.cuts = false;
  // The stable mode alone is the best partner for the usual search.
  const bool both_modes = own.focused && own.stable;
  if (both_modes && seat % 3 == 1) own.focused = false;
  if (both_modes && seat % 6 == 3) own.stable = false;
  // The order of a formula's variables often means something, so the second keeps it if it can.
  if (seat > 1 || !both_modes) own.seed = mix(own.seed + seat) | 1;
  // For the nodes that its training hands to a deducing search.
  part.options.deducing.seed = own.seed;
  return part;
}

}  // namespace bj
