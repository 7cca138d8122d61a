#include "library/brain/simplify/subsumer.h"

#include <algorithm>

namespace bj {
namespace {

/// A neuron whose rarest variable occurs more often is not worth the search.
constexpr std::uint32_t most_rivals = 1000;

}  // namespace

void subsumer::run(ticks limit) {
  while (index_.propagate() && !index_.changed.empty() && brain_.meter.spent() < limit) {
    const neuron_ref ref = index_.changed.back();
    index_.changed.pop_back();
    brain_.meter.poll(2);
    if (!brain_.neurons[ref].garbage && !brain_.neurons[ref].compared) compare(ref);
  }
}

void subsumer::compare(neuron_ref ref) {
  neuron& cell = brain_.neurons[ref];
  cell.compared = true;
  const auto count = [&](quanton literal) {
    return index_.count(literal) + index_.count(~literal);
  };
  const quanton rarest =
      *std::min_element(cell.begin(), cell.end(),
                        [&](quanton one, quanton other) { return count(one) < count(other); });
  if (count(rarest) > most_rivals) return;

  const std::uint32_t signature = signature_of(cell);
  candidates_.clear();
  for (const quanton literal : {rarest, ~rarest}) {
    brain_.meter.charge(cell.size + 2 + index_.raw(literal).size / 4);
    for (const occurrence entry : index_.raw(literal)) {
      if ((signature & ~entry.signature) == 0 && entry.ref != ref) candidates_.push_back(entry.ref);
    }
  }

  for (const quanton literal : cell) marked_[literal.code()] = 1;
  for (const neuron_ref candidate : candidates_) {
    const neuron& other = brain_.neurons[candidate];
    brain_.meter.charge(2 + other.size / 4);
    if (other.garbage || other.size < cell.size) continue;
    std::uint32_t shared = 0;
    for (const quanton literal : other) shared += marked_[literal.code()];
    if (shared == cell.size) {
      index_.remove(candidate);
      ++brain_.counters.subsumed;
    } else if (shared + 1 == cell.size) {
      const quanton* const negated = std::find_if(
          other.begin(), other.end(), [&](quanton literal) { return marked_[(~literal).code()]; });
      if (negated == other.end()) continue;
      index_.strengthen(candidate, *negated, cell.id);
      ++brain_.counters.strengthened;
      // That may have read a long list. The caller stops once the marks are cleared.
      if (brain_.meter.report()) break;
    }
  }
  for (const quanton literal : cell) marked_[literal.code()] = 0;
}

}  // namespace bj
