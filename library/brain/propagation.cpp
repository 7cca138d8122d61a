// Unit propagation with two watched literals (Moskewicz et al., 2001). A neuron cannot fire while
// two of its literals are not false, so only those two need to know of it, and backtracking costs
// the watches nothing. More than half of a typical run is spent here.

#include <algorithm>

#include "library/brain/brain.h"

namespace bj {
namespace {

/// Reading all of a longer clause is charged by its length.
constexpr std::uint32_t costly_length = 512;

/// One propagation can cover a whole formula, so it reports to the watchdog after this much work.
constexpr ticks report_interval = 50'000;
constexpr std::uint32_t watches_per_cache_line = 8;

}  // namespace

template <bool ignoring>
neuron_ref brain::propagate_some(neuron_ref ignored) {
  // In locals, since the compiler cannot tell that the stores below leave the members alone.
  truth* const values = values_.data();
  prop_signal* const signals = signals_.data();
  quanton* const trail = trail_.data();
  std::uint32_t* const arena = neurons.words();
  const std::uint32_t current = level();
  std::uint32_t assigned = assigned_;
  std::uint32_t next = propagated_;
  neuron_ref conflict = no_neuron;
  ticks work = 0;

  const auto fire = [&](quanton literal, neuron_ref cause, quanton partner) {
    values[literal.code()] = truth::yes;
    values[literal.code() ^ 1] = truth::no;
    signals[literal.var()] = {current, assigned, cause, partner};
    trail[assigned++] = literal;
    __builtin_prefetch(watches_[~literal].items);
  };

  while (next != assigned && conflict == no_neuron && work < report_interval) {
    const quanton falsified = ~trail[next++];
    auto& list = watches_[falsified];
    work += 2 + list.size / watches_per_cache_line;
    watch* read = list.begin();
    watch* end = list.end();

    while (read != end) {
      const watch entry = *read++;
      const truth blocker = values[entry.blocker.code()];
      if (blocker > truth::open) continue;
      if (entry.binary()) {
        if (blocker == truth::no) {
          conflict = entry.ref();
          break;
        }
        fire(entry.blocker, entry.ref(), falsified);
        continue;
      }

      work += 2;
      neuron& cell = *reinterpret_cast<neuron*>(arena + entry.ref());
      const quanton other = quanton::from_code(cell[0].code() ^ cell[1].code() ^ falsified.code());
      const truth other_value = values[other.code()];
      if (other_value > truth::open) {
        read[-1].blocker = other;
        continue;
      }

      quanton* const middle = cell.begin() + cell.searched;
      quanton* const last = cell.end();
      quanton* found = middle;
      while (found != last && values[found->code()] == truth::no) ++found;
      if (found == last) {
        found = cell.begin() + 2;
        while (found != middle && values[found->code()] == truth::no) ++found;
        if (found == middle) {
          if (cell.size > costly_length) work += cell.size / 8;
          if (ignoring && entry.ref() == ignored) continue;
          if (other_value == truth::no) {
            conflict = entry.ref();
            break;
          }
          fire(other, entry.ref(), quanton::falsity());
          continue;
        }
      }

      const quanton replacement = *found;
      cell.searched = static_cast<std::uint32_t>(found - cell.begin());
      cell[0] = other;
      cell[1] = replacement;
      *found = falsified;
      watches_.push(replacement, {other, entry.ref(), false});
      *--read = *--end;
    }
    list.end_at(end);
  }

  counters.propagations += next - propagated_;
  assigned_ = assigned;
  propagated_ = next;
  meter.charge(work);
  return conflict;
}

template <bool ignoring>
neuron_ref brain::propagate_all(neuron_ref ignored) {
  while (propagated_ != assigned_) {
    meter.poll(0);
    const neuron_ref conflict = propagate_some<ignoring>(ignored);
    if (conflict != no_neuron) return conflict;
  }
  return no_neuron;
}

neuron_ref brain::propagate() { return propagate_all<false>(no_neuron); }

neuron_ref brain::propagate_without(neuron_ref ignored) { return propagate_all<true>(ignored); }

void brain::propagate_at_root() {
  while (propagated_ != assigned_ && !refuted_) {
    meter.poll(0);
    const std::uint32_t known = assigned_;
    const neuron_ref conflict = propagate_some<false>(no_neuron);
    for (const quanton& literal : trail().subspan(known)) {
      if (log.active())
        units_[literal.var()] = derive_from({&literal, 1}, signal(literal.var()).cause);
      ++counters.units;
    }
    if (conflict != no_neuron) refute_by(conflict);
  }
}

}  // namespace bj
