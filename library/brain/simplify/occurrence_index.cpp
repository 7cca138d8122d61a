#include "library/brain/simplify/occurrence_index.h"

#include <algorithm>
#include <array>

namespace bj {

occurrence_index::occurrence_index(brain& state)
    : brain_(state), counts_(state.num_codes()), lists_(state.num_vars(), state.meter) {
  brain_.for_each_neuron([&](neuron_ref, const neuron& cell) {
    if (cell.learned) return;
    for (const quanton literal : cell) ++counts_[literal.code()];
  });
  for (std::uint32_t code = 0; code < counts_.size(); ++code) {
    const quanton literal = quanton::from_code(code);
    lists_.reserve(literal, counts_[code]);
    counts_[code] = 0;
    for (const watch entry : brain_.binaries(literal)) {
      counts_[code] += brain_.flags(entry.blocker.var()).eliminated ? 0 : 1;
    }
    brain_.meter.poll(1 + counts_[code] / 4);
  }
  brain_.for_each_neuron([&](neuron_ref ref, const neuron& cell) {
    if (!cell.learned) enter(ref);
  });
}

void occurrence_index::enter(neuron_ref ref) {
  const neuron& cell = brain_.neurons[ref];
  const occurrence entry{ref, signature_of(cell.fibres())};
  for (const quanton literal : cell) {
    lists_.push(literal, entry);
    ++counts_[literal.code()];
  }
  brain_.meter.charge(2 * ticks{cell.size});
}

/// Just before the brain gets it, which keeps it only if both literals are open.
void occurrence_index::enter_binary(clause_view clause, clause_id id) {
  if (clause.size() != 2 || !brain_.is_open(clause[0]) || !brain_.is_open(clause[1])) return;
  for (const quanton literal : clause) ++counts_[literal.code()];
  new_binaries.push_back({clause[0], {clause[1], id}});
}

void occurrence_index::uncount(quanton literal) {
  --counts_[literal.code()];
  brain_.flags(literal.var()).touched = true;
  relieved.push_back(literal.var());
}

void occurrence_index::gather(quanton pivot, pivot_clauses& found) {
  found.rests.clear();
  found.ids.clear();
  found.refs.clear();
  for (const watch entry : brain_.binaries(pivot)) {
    if (!brain_.is_free(entry.blocker.var())) continue;
    found.rests.add({entry.blocker});
    found.ids.push_back(entry.clause);
    found.refs.push_back(no_neuron);
  }
  brain_.meter.charge(2 + brain_.binaries(pivot).size() + 2 * ticks{lists_[pivot].size});
  lists_[pivot].erase_if([&](occurrence entry) { return brain_.neurons[entry.ref].garbage; });
  for (const occurrence entry : lists_[pivot]) {
    const neuron& cell = brain_.neurons[entry.ref];
    for (const quanton literal : cell) {
      if (literal != pivot) found.rests.push(literal);
    }
    found.rests.close();
    found.ids.push_back(cell.id);
    found.refs.push_back(entry.ref);
  }
  brain_.meter.poll(found.rests.num_literals() / 2);
}

void occurrence_index::add(clause_view clause, id_view hints) {
  const clause_id id = brain_.derive(clause, hints);
  enter_binary(clause, id);
  const neuron_ref ref = brain_.insert(clause, id);
  if (ref == no_neuron) return;
  enter(ref);
  changed.push_back(ref);
}

void occurrence_index::remove(neuron_ref ref) {
  for (const quanton literal : brain_.neurons[ref]) uncount(literal);
  brain_.remove(ref);
}

void occurrence_index::remove_binary(quanton literal, watch entry) {
  uncount(literal);
  uncount(entry.blocker);
  brain_.remove_binary(literal, entry);
}

void occurrence_index::remove_all(const pivot_clauses& gathered) {
  for (clause_index at = 0; at < gathered.size(); ++at) {
    if (gathered.refs[at] == no_neuron) {
      uncount(gathered.rests[at][0]);
    } else {
      remove(gathered.refs[at]);
    }
  }
}

void occurrence_index::strengthen(neuron_ref ref, quanton literal, clause_id other) {
  brain_.meter.charge(lists_[literal].size / 4);
  lists_[literal].erase_if([&](occurrence entry) { return entry.ref == ref; });
  neuron& cell = brain_.neurons[ref];
  std::iter_swap(std::find(cell.begin(), cell.end(), literal), cell.end() - 1);
  const clause_view rest = cell.fibres().first(cell.size - 1);
  const clause_id id = brain_.derive(rest, std::array{other, cell.id});
  uncount(literal);
  enter_binary(rest, id);
  if (brain_.shorten(ref, cell.size - 1, id)) return changed.push_back(ref);
  for (const quanton kept : rest) --counts_[kept.code()];
}

bool occurrence_index::propagate() {
  while (propagated_ < brain_.trail().size() && !brain_.refuted()) {
    const quanton unit = brain_.trail()[propagated_++];
    brain_.meter.poll(2 + brain_.binaries(unit).size() + brain_.binaries(~unit).size());
    for (const watch entry : brain_.binaries(unit)) uncount(entry.blocker);
    for (const watch entry : brain_.binaries(~unit)) {
      if (brain_.flags(entry.blocker.var()).eliminated) continue;
      brain_.fix(entry.blocker, std::array{brain_.unit_of(unit.var()), entry.clause});
    }
    for (const quanton literal : {unit, ~unit}) {
      for (const occurrence entry : lists_[literal]) {
        const neuron& cell = brain_.neurons[entry.ref];
        brain_.meter.poll(2);
        if (cell.garbage) continue;
        if (literal == unit) {
          remove(entry.ref);
        } else {
          propagate_to(entry.ref);
        }
      }
    }
  }
  return !brain_.refuted();
}

/// The lists of the literals that it loses are not read again.
void occurrence_index::propagate_to(neuron_ref ref) {
  neuron& cell = brain_.neurons[ref];
  const auto is_true = [&](quanton literal) { return brain_.is_true(literal); };
  if (std::ranges::any_of(cell, is_true)) return remove(ref);
  const std::uint32_t size = cell.size;
  // If a binary clause takes its place, the counts of the open literals stay right.
  if (brain_.clean(ref) && cell.size < size) changed.push_back(ref);
}

}  // namespace bj
