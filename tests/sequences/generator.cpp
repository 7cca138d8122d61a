#include "tests/sequences/generator.h"

#include "tests/sequences/call_table.h"

namespace bj::sequences {
namespace {

/// Each sequence goes without some kinds of call and favours others. An even mix would seldom
/// repeat one often enough, or go long without those that wipe the state.
std::vector<const call_kind*> draw_urn(chooser& choose) {
  std::vector<const call_kind*> urn;
  while (urn.empty()) {
    for (const call_kind& kind : call_table()) {
      urn.insert(urn.end(), kind.weight * choose.among<std::size_t>({0, 1, 1, 3}), &kind);
    }
  }
  return urn;
}

/// The arguments that `fixed` has take the place of drawn ones.
call drawn_call(const call& fixed, int slot, chooser& choose) {
  call made{fixed.name, slot, fixed.arguments};
  if (const auto draw = find_call(fixed.name).draw) draw(choose, made);
  for (const auto& [key, value] : fixed.arguments) made.set(key, value);
  return made;
}

}  // namespace

sequence random_sequence(std::uint64_t seed) {
  chooser choose(seed);
  const std::vector<const call_kind*> urn = draw_urn(choose);
  const long slots = 1 + choose.below(slot_count);
  sequence calls;
  for (int slot = 0; slot < slots; ++slot) calls.push_back(drawn_call({"create"}, slot, choose));
  int slot = 0;
  for (const long length = 10 + choose.below(70); std::ssize(calls) < length;) {
    if (choose.one_in(4)) slot = static_cast<int>(choose.below(slots));
    const call_kind& kind = *choose.among(urn);
    const bool in_context = kind.context != nullptr && choose.one_in(2);
    for (const call& fixed : in_context ? parse_trace(kind.context) : sequence{{kind.name}}) {
      calls.push_back(drawn_call(fixed, slot, choose));
    }
  }
  return calls;
}

}  // namespace bj::sequences
