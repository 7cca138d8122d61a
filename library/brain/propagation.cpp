// Unit propagation with two watched literals (Moskewicz et al., 2001). A neuron cannot fire while
// two of its literals are not false, so only those two need to know of it, and backtracking costs
// the watches nothing. More than half of a typical run is spent here.
//
// Most of that goes to branches that the processor cannot predict, and to waiting for neurons. So
// the binary clauses and the blockers are read without a branch, and the neurons that need a visit
// are all fetched before the first is read. That saves about a fifth of the time.

#include <algorithm>

#include "library/brain/brain.h"

namespace bj {
namespace {

/// Reading all of a longer clause is charged by its length.
constexpr std::uint32_t costly_length = 512;

/// One propagation can cover a whole formula, so it reports to the watchdog after this much work.
constexpr ticks report_interval = 50'000;
constexpr std::uint32_t watches_per_cache_line = 8;
/// A neuron's first literals end about here, in words, and so may lie in the next cache line.
constexpr std::uint32_t near_end = 8;

/// All bits if `condition` holds. A compiler would turn a choice by ?: back into a branch.
constexpr std::uint32_t mask_if(bool condition) {
  return 0U - static_cast<std::uint32_t>(condition);
}

/// A literal that is neither watched nor false, or null. It goes round from where it last ended.
quanton* find_watchable(neuron& cell, const truth* values) {
  quanton* const start = cell.begin() + cell.searched;
  if (values[start->code()] != truth::no) return start;
  quanton* found = start;
  do {
    found = found + 1 == cell.end() ? cell.begin() + 2 : found + 1;
  } while ((mask_if(found != start) & mask_if(values[found->code()] == truth::no)) != 0);
  return found == start ? nullptr : found;
}

}  // namespace

template <bool ignoring>
neuron_ref brain::propagate_some(neuron_ref ignored) {
  // In locals, since the compiler cannot tell that the stores below leave the members alone.
  truth* const values = values_.data();
  prop_signal* const signals = signals_.data();
  quanton* const trail = trail_.data();
  std::uint32_t* const arena = neurons.words();
  watch_table::list* const lists = &watches_[quanton()];
  watch* block = watches_.block();
  const std::uint32_t current = level();
  const std::uint32_t spare = 2 * num_vars();
  std::uint32_t assigned = assigned_;
  std::uint32_t next = propagated_;
  neuron_ref conflict = no_neuron;
  ticks work = 0;

  const auto assign = [&](std::uint32_t code, cause why) {
    values[code] = truth::yes;
    values[code ^ 1] = truth::no;
    signals[code / 2] = {current, assigned, why};
  };

  while (next != assigned && conflict == no_neuron && work < report_interval) {
    const quanton falsified = ~trail[next++];
    watch_table::list& list = lists[falsified.code()];
    watch* first = block + list.start;
    const std::uint32_t binaries = list.binaries;
    std::uint32_t size = list.size;
    work += 2 + size / watches_per_cache_line;

    for (const watch entry : std::span(first, binaries)) {
      const truth other_value = values[entry.blocker.code()];
      if (other_value == truth::no) [[unlikely]] {
        conflict = neurons.stand_in_for(falsified, entry.blocker, entry.clause);
        break;
      }
      const std::uint32_t fires = mask_if(other_value == truth::open);
      assign((entry.blocker.code() & fires) | (spare & ~fires), {entry.clause, falsified});
      trail[assigned] = entry.blocker;
      assigned += fires & 1;
      __builtin_prefetch(lists + (entry.blocker.code() & fires));
    }
    if (conflict != no_neuron) break;

    if (size - binaries > visits_.size()) [[unlikely]] {
      visits_.resize(2 * std::size_t{size - binaries});
    }
    std::uint32_t* const visits = visits_.data();
    std::uint32_t num_visits = 0;
    for (std::uint32_t at = binaries; at != size; ++at) {
      const watch entry = first[at];
      const std::uint32_t needed = mask_if(values[entry.blocker.code()] <= truth::open);
      visits[num_visits] = at;
      num_visits += needed & 1;
      __builtin_prefetch(arena + (entry.clause & needed));
      __builtin_prefetch(arena + (entry.clause & needed) + near_end);
    }

    // From the last, so that a watch which leaves can be replaced by the list's last.
    while (num_visits > 0) {
      const std::uint32_t at = visits[--num_visits];
      const neuron_ref ref = first[at].clause;
      neuron& cell = *reinterpret_cast<neuron*>(arena + ref);
      work += 2;
      const quanton other = quanton::from_code(cell[0].code() ^ cell[1].code() ^ falsified.code());
      const truth other_value = values[other.code()];
      if (other_value > truth::open) {
        first[at].blocker = other;
        continue;
      }

      quanton* const found = find_watchable(cell, values);
      if (found == nullptr) {
        if (cell.size > costly_length) work += cell.size / 8;
        if (ignoring && ref == ignored) continue;
        if (other_value == truth::no) {
          conflict = ref;
          break;
        }
        assign(other.code(), cause::of(ref));
        trail[assigned++] = other;
        __builtin_prefetch(block + lists[(~other).code()].start);
        continue;
      }

      watch_table::list& target = lists[found->code()];
      cell.searched = static_cast<std::uint32_t>(found - cell.begin());
      cell[0] = other;
      cell[1] = std::exchange(*found, falsified);
      if (target.size == target.capacity) [[unlikely]] {
        watches_.enlarge(target);
        block = watches_.block();
        first = block + list.start;
      }
      block[target.start + target.size++] = {other, ref};
      first[at] = first[--size];
    }
    list.size = size;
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
      ++counters.units;
      if (!log.active()) continue;
      hints_for(std::array{literal.var()}, no_neuron, true, own_hints_);
      units_[names_.outer(literal).var()] = derive({&literal, 1}, own_hints_);
    }
    if (conflict == no_neuron) continue;
    hints_for({}, conflict, true, own_hints_);
    refute(own_hints_);
  }
}

}  // namespace bj
