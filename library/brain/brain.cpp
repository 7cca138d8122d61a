#include "library/brain/brain.h"

#include <algorithm>
#include <array>

#include "library/formula/assertion.h"

namespace bj {
namespace {

/// Cleaning all neurons for the sake of new units waits for this many ticks for each word of the
/// arena, which holds it to a few percent of the time.
constexpr ticks cleaning_pause = 40;

}  // namespace

void brain::grow(variable num_vars) {
  values_.resize(2 * std::size_t{num_vars}, truth::open);
  signals_.resize(num_vars);
  flags_.resize(num_vars);
  trail_.resize(num_vars);
  watches_.grow(num_vars);
  meter.set_size(num_vars);
  if (!log.active()) return;
  units_.resize(num_vars);
  hinted_.resize(num_vars);
}

void brain::grow_gradually(variable num_vars) {
  constexpr variable step = 1 << 15;
  if (num_vars > 2 * this->num_vars()) {
    signals_.reserve(num_vars);
    watches_.reserve(num_vars);
  }
  while (this->num_vars() < num_vars) {
    const variable added = std::min(step, num_vars - this->num_vars());
    grow(this->num_vars() + added);
    meter.poll(added);
  }
}

void brain::backtrack(std::uint32_t level) {
  if (level >= this->level()) return;
  const std::uint32_t start = levels_[level].start;
  for (const quanton literal : trail().subspan(start)) set_both(literal.var(), truth::open);
  assigned_ = start;
  propagated_ = std::min(propagated_, start);
  levels_.resize(level);
}

neuron_ref brain::insert(clause_view clause, clause_id id, bool learned, std::uint32_t glue) {
  BJ_ASSERT(level() == 0);
  if (clause.size() < 2) {
    if (clause.empty()) {
      refute({&id, 1});
    } else {
      fix_as(clause[0], id);
    }
    return no_neuron;
  }
  const neuron_ref ref = neurons.add(clause, id, learned, glue);
  if (learned) {
    first_learned_ = std::min(first_learned_, ref);
  } else {
    ++num_original_;
  }
  return ref;
}

neuron_ref brain::adopt(clause_view clause, clause_id id, std::uint32_t glue) {
  BJ_ASSERT(all_watched_ == neurons.end());
  const neuron_ref ref = neurons.add(clause, id, true, glue);
  first_learned_ = std::min(first_learned_, ref);
  start_watching(ref);
  all_watched_ = binaries_watched_ = neurons.end();
  return ref;
}

neuron_ref brain::borrow(clause_view clause, clause_id id) {
  BJ_ASSERT(all_watched_ == neurons.end());
  const neuron_ref ref = neurons.add(clause, id, true, 0);
  first_learned_ = std::min(first_learned_, ref);
  all_watched_ = binaries_watched_ = neurons.end();
  remove(ref);
  return ref;
}

void brain::hints_for(std::span<const neuron_ref> chain, bool with_units,
                      std::vector<clause_id>& hints) {
  hints.clear();
  if (!log.active()) return;
  if (with_units) {
    for (const neuron_ref ref : chain) {
      for (const quanton literal : neurons[ref]) {
        const variable var = literal.var();
        if (!is_false(literal) || signals_[var].level != 0 || hinted_[var]) continue;
        hinted_[var] = true;
        hinted_vars_.push_back(var);
        hints.push_back(units_[var]);
      }
    }
    for (const variable var : hinted_vars_) hinted_[var] = false;
    hinted_vars_.clear();
  }
  const std::size_t first = hints.size();
  hints.resize(first + chain.size());
  for (std::size_t at = 0; at < chain.size(); ++at) hints[first + at] = neurons[chain[at]].id;
}

/// Logs `clause`, which is the neuron without its literals that are false at the root.
clause_id brain::derive_from(clause_view clause, neuron_ref cause) {
  hints_for({&cause, 1}, true, own_hints_);
  return derive(clause, own_hints_);
}

void brain::fix(quanton literal, id_view hints) {
  if (!is_true(literal)) fix_as(literal, derive({&literal, 1}, hints));
}

void brain::fix_as(quanton literal, clause_id id) {
  BJ_ASSERT(level() == 0);
  if (is_true(literal)) return;
  if (is_false(literal)) return refute(std::array{unit_of(literal.var()), id});
  assign(literal, no_neuron, quanton::falsity());
  if (log.active()) units_[literal.var()] = id;
  ++counters.units;
}

void brain::refute(id_view hints) {
  if (!refuted_) empty_clause_ = derive({}, hints);
  refuted_ = true;
}

void brain::refute_by(neuron_ref conflict) {
  hints_for({&conflict, 1}, true, own_hints_);
  refute(own_hints_);
}

void brain::remove(neuron_ref ref) {
  neuron& cell = neurons[ref];
  BJ_ASSERT(!cell.garbage);
  cell.garbage = true;
  first_removed_ = std::min(first_removed_, ref);
  if (cell.learned) return;
  --num_original_;
  for (const quanton literal : cell) flags_[literal.var()].touched = true;
}

void brain::promote(neuron& cell) {
  if (cell.learned) ++num_original_;
  cell.learned = false;
}

bool brain::clean(neuron_ref ref) {
  neuron& cell = neurons[ref];
  std::uint32_t open = 0;
  for (const quanton literal : cell) {
    if (is_true(literal) || flags_[literal.var()].eliminated) {
      BJ_ASSERT(is_true(literal) || cell.learned);
      remove(ref);
      return false;
    }
    open += is_false(literal) ? 0 : 1;
  }
  if (open == cell.size) return true;

  std::partition(cell.begin(), cell.end(), [&](quanton literal) { return !is_false(literal); });
  const clause_id id = derive_from(cell.fibres().first(open), ref);
  if (open < 2) {
    insert(cell.fibres().first(open), id);
    remove(ref);
    return false;
  }
  log.remove(std::exchange(cell.id, id), cell.fibres());
  neuron_arena::shorten(cell, open);
  return true;
}

void brain::start_watching(neuron_ref ref) {
  const neuron& cell = neurons[ref];
  watches_.push(cell[0], {cell[1], ref, cell.size == 2});
  watches_.push(cell[1], {cell[0], ref, cell.size == 2});
}

void brain::watch_new_neurons() {
  for (neuron_ref& ref = binaries_watched_; ref != neurons.end(); ref = neurons.next(ref)) {
    meter.poll(2 + neurons[ref].size / 4);
    if (!neurons[ref].garbage && clean(ref) && neurons[ref].size == 2) start_watching(ref);
  }
  for (neuron_ref& ref = all_watched_; ref != neurons.end(); ref = neurons.next(ref)) {
    meter.poll(3);
    if (!neurons[ref].garbage && neurons[ref].size > 2) start_watching(ref);
  }
}

bool brain::settle() {
  BJ_ASSERT(level() == 0);
  if (!refuted_) watch_new_neurons();
  propagate_at_root();
  return !refuted_;
}

void brain::unwatch_all() {
  BJ_ASSERT(level() == 0);
  if (binaries_watched_ == 0) return;
  watches_.clear();
  all_watched_ = binaries_watched_ = 0;
  cleaned_units_ = assigned_;
  cleaned_at_ = meter.spent();
  meter.charge(num_vars());
}

void brain::unwatch_from(neuron_ref from) {
  if (from >= binaries_watched_) return;
  try {
    for (auto& list : watches_) {
      meter.poll(1 + list.size / 4);
      list.erase_if([&](watch entry) { return entry.ref() >= from; });
    }
  } catch (const stopped&) {
    unwatch_all();
    throw;
  }
  all_watched_ = binaries_watched_ = from;
}

void brain::forget_neurons() {
  if (!log.deletes()) return;
  for (neuron_ref ref = 0; ref != neurons.end(); ref = neurons.next(ref)) {
    log.remove(neurons[ref].id, neurons[ref].fibres());
  }
}

bool brain::collect() {
  if (assigned_ > cleaned_units_ && meter.spent() - cleaned_at_ > cleaning_pause * neurons.end()) {
    unwatch_all();
  }
  const neuron_ref from = std::min(first_removed_, all_watched_);
  if (from == neurons.end()) return settle();
  unwatch_from(from);
  meter.poll((neurons.end() - from) / 8);
  neurons.compact(from, [this](const neuron& cell) { log.remove(cell.id, cell.fibres()); });
  first_removed_ = no_neuron;
  if (first_learned_ > from) {
    first_learned_ = from;
    while (first_learned_ != neurons.end() && !neurons[first_learned_].learned) {
      first_learned_ = neurons.next(first_learned_);
    }
  }
  return settle();
}

}  // namespace bj
