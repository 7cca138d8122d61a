#include "library/brain/simplify/occurrence_index.h"

#include <algorithm>
#include <array>

namespace bj {

occurrence_index::occurrence_index(brain& state)
    : brain_(state), lists_(state.num_vars(), state.meter), counts_(state.num_codes()) {
  brain_.for_each_neuron([&](neuron_ref ref, const neuron& cell) {
    if (!cell.learned) enter(ref);
  });
}

void occurrence_index::enter(neuron_ref ref) {
  const neuron& cell = brain_.neurons[ref];
  const occurrence entry{ref, signature_of(cell)};
  for (const quanton literal : cell) {
    lists_.push(literal, entry);
    ++counts_[literal.code()];
  }
  if (!cell.compared) changed.push_back(ref);
  brain_.meter.charge(2 * ticks{cell.size});
}

const occurrence_index::list& occurrence_index::operator[](quanton literal) {
  list& found = lists_[literal];
  if (found.size != count(literal)) {
    brain_.meter.charge(found.size);
    found.erase_if([&](occurrence entry) { return brain_.neurons[entry.ref].garbage; });
  }
  return found;
}

void occurrence_index::add(clause_view clause, id_view hints) {
  const neuron_ref ref = brain_.insert(clause, brain_.derive(clause, hints));
  if (ref != no_neuron) enter(ref);
}

void occurrence_index::forget(neuron_ref ref) {
  for (const quanton literal : brain_.neurons[ref]) {
    --counts_[literal.code()];
    relieved.push_back(literal.var());
  }
}

void occurrence_index::remove(neuron_ref ref) {
  forget(ref);
  brain_.remove(ref);
}

void occurrence_index::strengthen(neuron_ref ref, quanton literal, clause_id other) {
  neuron& cell = brain_.neurons[ref];
  std::iter_swap(std::find(cell.begin(), cell.end(), literal), cell.end() - 1);
  const clause_view rest = cell.fibres().first(cell.size - 1);
  const std::array hints{other, cell.id};
  if (rest.size() == 1) {
    brain_.fix(rest[0], hints);
    remove(ref);
    return;
  }
  brain_.log.remove(std::exchange(cell.id, brain_.derive(rest, hints)), cell.fibres());
  neuron_arena::shorten(cell, cell.size - 1);
  brain_.meter.charge(lists_[literal].size / 4);
  lists_[literal].erase_if([&](occurrence entry) { return entry.ref == ref; });
  --counts_[literal.code()];
  brain_.flags(literal.var()).touched = true;
  relieved.push_back(literal.var());
  changed.push_back(ref);
}

bool occurrence_index::propagate() {
  while (propagated_ < brain_.trail().size() && !brain_.refuted()) {
    const quanton unit = brain_.trail()[propagated_++];
    for (const quanton literal : {unit, ~unit}) {
      for (const occurrence entry : lists_[literal]) {
        const neuron& cell = brain_.neurons[entry.ref];
        brain_.meter.poll(2);
        if (cell.garbage) continue;
        forget(entry.ref);
        if (!brain_.clean(entry.ref)) continue;
        for (const quanton kept : cell) ++counts_[kept.code()];
        changed.push_back(entry.ref);
      }
    }
  }
  return !brain_.refuted();
}

}  // namespace bj
