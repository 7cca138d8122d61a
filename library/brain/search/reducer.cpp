#include "library/brain/search/reducer.h"

#include <cmath>
#include <limits>
#include <vector>

#include "library/brain/key_sorter.h"

namespace bj {
namespace {

struct candidate {
  /// Glue, then size.
  std::uint32_t badness;
  neuron_ref ref;
};

}  // namespace

bool reducer::spared(const neuron& cell) const {
  if (!options_.tiers) return false;
  if (cell.glue <= options_.tier1_glue) return cell.idle < options_.tier1_idle;
  return cell.glue <= options_.tier2_glue && cell.idle < options_.tier2_idle;
}

void reducer::run() {
  ++brain_.counters.reductions;
  const double interval = static_cast<double>(options_.reduce_interval * options_.period) *
                          std::sqrt(static_cast<double>(rounds())) / deducing_options::usual_period;
  next_ = brain_.counters.conflicts + 1 + static_cast<std::uint64_t>(interval);

  std::vector<candidate> candidates;
  brain_.for_each_neuron(
      [&](neuron_ref ref, neuron& cell) {
        if (!cell.learned) return;
        if (!spared(cell)) {
          const std::uint32_t glue = cell.glue;
          candidates.push_back({glue << 16 | std::min(cell.size, 0xFFFFU), ref});
        }
        if (cell.idle < std::numeric_limits<std::uint8_t>::max()) ++cell.idle;
      },
      brain_.first_learned());

  key_sorter<candidate>().sort(candidates, [](candidate entry) { return ~entry.badness; });
  candidates.resize(candidates.size() * options_.reduce_percent / 100);
  for (const candidate entry : candidates) brain_.remove(entry.ref);
  brain_.meter.charge(4 * candidates.size());
  brain_.collect();
}

}  // namespace bj
