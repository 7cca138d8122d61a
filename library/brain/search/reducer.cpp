#include "library/brain/search/reducer.h"

#include <cmath>
#include <vector>

#include "library/brain/key_sorter.h"

namespace bj {
namespace {

// Measured. Most solvers keep more clauses, and pay for that in propagation.
/// The reductions that a clause of each tier may lie idle for.
constexpr std::uint8_t first_tier_grace = 4;
constexpr std::uint8_t second_tier_grace = 1;
/// Of the clauses that are not spared.
constexpr std::size_t deleted_percent = 75;
/// The interval after the n-th reduction is this many periods times the root of n.
constexpr double interval_scale = 0.6;

struct candidate {
  /// Glue, then size.
  std::uint32_t badness;
  neuron_ref ref;
};

}  // namespace

bool reducer::spared(const neuron& cell) const {
  if (cell.size == 2) return true;
  if (!options_.tiers || cell.glue > second_tier_glue) return false;
  return cell.idle < (cell.glue <= first_tier_glue ? first_tier_grace : second_tier_grace);
}

void reducer::run() {
  ++brain_.counters.reductions;
  const auto round = static_cast<double>(rounds());
  const double interval = interval_scale * options_.period * std::sqrt(round);
  next_ = brain_.counters.conflicts + 1 + static_cast<std::uint64_t>(interval);

  std::vector<candidate> candidates;
  brain_.for_each_neuron(
      [&](neuron_ref ref, neuron& cell) {
        if (!cell.learned) return;
        if (!spared(cell)) {
          const std::uint32_t glue = cell.glue;
          candidates.push_back({glue << 16 | std::min(cell.size, 0xFFFFU), ref});
        }
        if (cell.idle < first_tier_grace) ++cell.idle;
      },
      brain_.first_learned());

  key_sorter<candidate>().sort(candidates, [](candidate entry) { return ~entry.badness; });
  candidates.resize(candidates.size() * deleted_percent / 100);
  for (const candidate entry : candidates) brain_.remove(entry.ref);
  brain_.meter.charge(4 * candidates.size());
  brain_.collect();
}

}  // namespace bj
