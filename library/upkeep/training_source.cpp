#include "library/upkeep/training_source.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <unordered_map>

#include "skeleton/citation_order.h"

namespace bj {

void for_each_lemma(training_source& source, watchdog& guard,
                    const std::function<void(const lemma_dossier&)>& visit) {
  std::vector<lemma_summary> listed = source.list_lemmas();
  std::sort(listed.begin(), listed.end(),
            [](const lemma_summary& left, const lemma_summary& right) {
              return std::tie(left.bytes, left.name) < std::tie(right.bytes, right.name);
            });
  std::vector<std::uint32_t> all(listed.size());
  std::iota(all.begin(), all.end(), 0);
  std::unordered_map<digest, std::uint32_t, digest_hash> positions;
  for (const std::uint32_t position : all) positions[listed[position].name] = position;
  citation_lists cited(listed.size());
  for (const std::uint32_t position : all) {
    for (const digest& name : listed[position].cited) {
      if (positions.contains(name)) cited[position].push_back(positions[name]);
    }
  }
  for (const std::uint32_t position : used_before_users(cited, all)) {
    guard.poll(ticks_per_record + listed[position].bytes);
    if (const auto dossier = source.read_lemma(listed[position].name)) visit(*dossier);
  }
}

}  // namespace bj
