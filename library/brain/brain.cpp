// The brain's clauses: adding, cleaning, watching and freeing them.

#include "library/brain/brain.h"

#include <algorithm>
#include <array>

#include "library/formula/assertion.h"

namespace bj {
namespace {

/// Cleaning all clauses for the sake of new units waits for this many ticks for each word of the
/// arena and each clause, which holds it to a few percent of the time.
constexpr ticks cleaning_pause = 40;

}  // namespace

void brain::backtrack(std::uint32_t level) {
  if (level >= this->level()) return;
  const std::uint32_t start = levels_[level].start;
  truth* const values = values_.data();
  for (const quanton literal : trail().subspan(start)) {
    std::fill_n(values + 2 * std::size_t{literal.var()}, 2, truth::open);
  }
  assigned_ = start;
  propagated_ = std::min(propagated_, start);
  levels_.resize(level);
}

void brain::make_room_for(const cnf& formula) {
  if (!names_.is_identity()) return;
  std::vector<std::uint32_t> counts(num_codes());
  for (const clause_view clause : formula) {
    meter.poll(1);
    if (clause.size() < 2) continue;
    ++counts[clause[0].code()];
    ++counts[clause[1].code()];
  }
  for (std::uint32_t code = 0; code < counts.size(); ++code) {
    meter.poll(1);
    if (counts[code] > 0) watches_.reserve(quanton::from_code(code), counts[code] + 1);
  }
}

neuron_ref brain::insert(clause_view clause, clause_id id, bool learned, std::uint32_t glue) {
  BJ_ASSERT(level() == 0);
  if (clause.size() > 2) {
    if (learned) return add_learned(clause, id, glue);
    for (const quanton literal : clause) flags_[literal.var()].added = true;
    ++num_original_;
    return neurons.add(clause, id, false, 0);
  }
  if (clause.size() == 2) {
    insert_binary(clause[0], clause[1], id);
  } else if (clause.size() == 1) {
    fix_as(clause[0], id);
  } else {
    refute({&id, 1});
  }
  return no_neuron;
}

/// A fixed literal may have been propagated already, so the clause would never hear of it.
void brain::insert_binary(quanton one, quanton other, clause_id id) {
  if (is_false(other)) std::swap(one, other);
  if (is_false(one)) {
    fix(other, std::array{unit_of(one.var()), id});
  } else if (!is_true(one) && !is_true(other)) {
    return add_binary(one, other, id);
  }
  forget(id, std::array{one, other});
}

void brain::add_binary(quanton one, quanton other, clause_id id) {
  watches_.push_binary(one, {other, id});
  watches_.push_binary(other, {one, id});
  flags_[one.var()].added = flags_[other.var()].added = true;
  ++num_original_;
}

neuron_ref brain::add_learned(clause_view clause, clause_id id, std::uint32_t glue) {
  const neuron_ref ref = neurons.add(clause, id, true, glue);
  first_learned_ = std::min(first_learned_, ref);
  return ref;
}

cause brain::adopt(clause_view clause, clause_id id, std::uint32_t glue) {
  BJ_ASSERT(watched_ == neurons.end());
  if (clause.size() == 2) {
    add_binary(clause[0], clause[1], id);
    return {id, clause[1]};
  }
  const neuron_ref ref = add_learned(clause, id, glue);
  start_watching(ref);
  watched_ = neurons.end();
  return cause::of(ref);
}

clause_id brain::assert_learned(clause_view clause, id_view hints, std::uint32_t glue) {
  const clause_id id = derive(clause, hints);
  if (clause.size() == 1) {
    fix_as(clause[0], id);
  } else {
    fire(clause[0], adopt(clause, id, glue));
  }
  return id;
}

neuron_ref brain::borrow(clause_view clause, clause_id id) {
  BJ_ASSERT(watched_ == neurons.end());
  const neuron_ref ref = add_learned(clause, id, 0);
  watched_ = neurons.end();
  remove(ref);
  return ref;
}

void brain::hints_for(std::span<const variable> chain, neuron_ref conflict, bool with_units,
                      std::vector<clause_id>& hints) {
  hints.clear();
  if (!log.active()) return;
  if (with_units) {
    const auto add_units = [&](clause_view clause) {
      for (const quanton literal : clause) {
        const variable var = literal.var();
        if (signals_[var].level != 0 || !is_false(literal) || hinted_[var]) continue;
        hinted_[var] = true;
        hinted_vars_.push_back(var);
        hints.push_back(unit_of(var));
      }
    };
    for (const variable var : chain) add_units(causes(var));
    if (conflict != no_neuron) add_units(neurons[conflict].fibres());
    for (const variable var : hinted_vars_) hinted_[var] = false;
    hinted_vars_.clear();
  }
  const std::size_t first = hints.size();
  hints.resize(first + chain.size());
  for (std::size_t at = 0; at < chain.size(); ++at) {
    // Without a branch, which could not be predicted.
    const cause& why = signals_[chain[at]].why;
    hints[first + at] = *(why.is_binary() ? &why.clause : &neurons[why.clause].id);
  }
  if (conflict != no_neuron) hints.push_back(neurons[conflict].id);
}

void brain::fix(quanton literal, id_view hints) {
  if (!is_true(literal)) fix_as(literal, derive({&literal, 1}, hints));
}

void brain::fix_as(quanton literal, clause_id id) {
  BJ_ASSERT(level() == 0);
  if (is_true(literal)) return;
  if (is_false(literal)) return refute(std::array{unit_of(literal.var()), id});
  fire(literal, cause::none());
  if (log.active()) units_[names_.outer(literal).var()] = id;
  ++counters.units;
}

void brain::refute(id_view hints) {
  if (!refuted_) empty_clause_ = derive({}, hints);
  refuted_ = true;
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

void brain::remove_binary(quanton literal, watch entry) {
  for (const auto& [own, other] : {std::pair(literal, entry.blocker), {entry.blocker, literal}}) {
    // Without a log, copies of a clause have one id.
    bool is_found = false;
    meter.charge(1 + watches_[own].size / 8);
    watches_.erase_binaries_if(own, [&, wanted = other](watch each) {
      return each.blocker == wanted && each.clause == entry.clause &&
             !std::exchange(is_found, true);
    });
    BJ_ASSERT(is_found);
  }
  note_removed_binary(literal, entry);
}

void brain::note_removed_binary(quanton literal, watch entry) {
  forget(entry.clause, std::array{literal, entry.blocker});
  flags_[literal.var()].touched = flags_[entry.blocker.var()].touched = true;
  --num_original_;
}

void brain::drop_void_binaries() {
  remove_binaries_if([&](quanton one, quanton other) { return is_void(one) || is_void(other); });
  has_stale_binaries_ = false;
}

void brain::promote(neuron& cell) {
  if (!cell.learned) return;
  cell.learned = false;
  ++num_original_;
  for (const quanton literal : cell) flags_[literal.var()].added = true;
}

bool brain::shorten(neuron_ref ref, std::uint32_t size, clause_id id) {
  neuron& cell = neurons[ref];
  if (size <= 2) {
    insert(cell.fibres().first(size), id);
    remove(ref);
    return false;
  }
  forget(std::exchange(cell.id, id), cell.fibres());
  neuron_arena::shorten(cell, size);
  if (cell.learned) return true;
  for (const quanton literal : cell) flags_[literal.var()].added = true;
  return true;
}

bool brain::clean(neuron_ref ref) {
  neuron& cell = neurons[ref];
  std::uint32_t open = 0;
  for (const quanton literal : cell) {
    if (is_void(literal)) {
      BJ_ASSERT(is_true(literal) || cell.learned);
      remove(ref);
      return false;
    }
    open += is_false(literal) ? 0 : 1;
  }
  if (open == cell.size) return true;

  std::partition(cell.begin(), cell.end(), [&](quanton literal) { return !is_false(literal); });
  hints_for({}, ref, true, own_hints_);
  return shorten(ref, open, derive(cell.fibres().first(open), own_hints_));
}

void brain::start_watching(neuron_ref ref) {
  const neuron& cell = neurons[ref];
  watches_.push(cell[0], {cell[1], ref});
  watches_.push(cell[1], {cell[0], ref});
}

void brain::watch_new_neurons() {
  for (; watched_ != neurons.end(); watched_ = neurons.next(watched_)) {
    meter.poll(4 + neurons[watched_].size / 4);
    if (!neurons[watched_].garbage && clean(watched_)) start_watching(watched_);
  }
}

bool brain::settle() {
  BJ_ASSERT(level() == 0);
  if (has_stale_binaries_) drop_void_binaries();
  if (!refuted_) watch_new_neurons();
  propagate_at_root();
  return !refuted_;
}

void brain::unwatch_all() {
  BJ_ASSERT(level() == 0);
  if (watched_ == neuron_arena::first) return;
  for (std::uint32_t code = 0; code < num_codes(); ++code) {
    watch_table::list& own = watches_[quanton::from_code(code)];
    own.size = own.binaries;
  }
  watched_ = neuron_arena::first;
  meter.charge(num_vars());
}

void brain::unwatch_from(neuron_ref from) {
  if (from >= watched_) return;
  try {
    for (std::uint32_t code = 0; code < num_codes(); ++code) {
      const quanton literal = quanton::from_code(code);
      meter.poll(1 + (watches_[literal].size - watches_[literal].binaries) / 4);
      watches_.erase_neurons_from(literal, from);
    }
  } catch (const stopped&) {
    unwatch_all();
    throw;
  }
  watched_ = from;
}

void brain::forget_clauses() {
  if (!log.deletes()) return;
  for (neuron_ref ref = neuron_arena::first; ref != neurons.end(); ref = neurons.next(ref)) {
    forget(neurons[ref].id, neurons[ref].fibres());
  }
  remove_binaries_if([](quanton, quanton) { return true; });
}

void brain::free_removed() {
  const neuron_ref from = std::min(first_removed_, watched_);
  if (from == neurons.end()) return;
  unwatch_from(from);
  meter.poll((neurons.end() - from) / 8);
  neurons.compact(from, [this](const neuron& cell) { forget(cell.id, cell.fibres()); });
  first_removed_ = no_neuron;
  if (first_learned_ > from) {
    first_learned_ = from;
    while (first_learned_ != neurons.end() && !neurons[first_learned_].learned) {
      first_learned_ = neurons.next(first_learned_);
    }
  }
}

bool brain::collect() {
  if (assigned_ > cleaned_units_ &&
      (watched_ == neuron_arena::first ||
       meter.spent() - cleaned_at_ > cleaning_pause * (neurons.end() + num_original_))) {
    unwatch_all();
    drop_void_binaries();
    cleaned_units_ = assigned_;
    cleaned_at_ = meter.spent();
  }
  free_removed();
  const bool is_unrefuted = settle();
  watches_.defragment();
  return is_unrefuted;
}

}  // namespace bj
