#include "library/brain/lucky.h"

namespace bj {
namespace {

bool assign_all(brain& state, bool backwards, bool negative) {
  for (variable count = 0; count < state.num_vars(); ++count) {
    const quanton literal(backwards ? state.num_vars() - 1 - count : count, negative);
    state.meter.poll(1);
    if (!state.is_free(literal.var())) continue;
    state.choose(literal);
    if (state.propagate() == no_neuron) continue;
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
