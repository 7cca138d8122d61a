#include "library/brain/search/lucky.h"

namespace bj {
namespace {

/// A sign that fails teaches nothing, so many of them could repeat one long propagation. An attempt
/// ends once such failures have taken this many ticks for each variable.
constexpr ticks most_waste = 20;

bool assign_all(brain& state, bool backwards, bool negative) {
  ticks wasted = 0;
  for (variable count = 0; count < state.num_vars(); ++count) {
    const quanton literal(backwards ? state.num_vars() - 1 - count : count, negative);
    state.meter.poll(1);
    if (!state.is_free(literal.var())) continue;
    const ticks before = state.meter.spent();
    state.choose(literal);
    if (state.propagate() == no_neuron) continue;
    wasted += state.meter.spent() - before;
    if (wasted > most_waste * state.num_vars()) return false;
    // The other sign may still do.
    state.backtrack(state.level() - 1);
    state.choose(~literal);
    if (state.propagate() != no_neuron) return false;
  }
  return true;
}

}  // namespace

void try_lucky_phases(brain& state) {
  for (const bool backwards : {false, true}) {
    for (const bool negative : {true, false}) {
      if (assign_all(state, backwards, negative)) {
        ++state.counters.lucky;
        return;
      }
      state.backtrack(0);
    }
  }
}

}  // namespace bj
