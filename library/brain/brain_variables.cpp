// The brain's variables: adding them, and dropping those that no clause has any more.

#include <algorithm>

#include "library/brain/brain.h"
#include "library/formula/assertion.h"

namespace bj {

void brain::resize(variable num_vars) {
  values_.resize(std::min(values_.size(), num_codes()));
  values_.resize(2 * std::size_t{num_vars} + 2, truth::open);
  signals_.resize(num_vars + 1);
  flags_.resize(num_vars);
  trail_.resize(num_vars + 1);
  watches_.grow(num_vars);
  meter.set_size(num_vars);
  if (!log.active()) return;
  units_.resize(names_.num_outer());
  hinted_.resize(num_vars);
}

void brain::grow(variable num_outer) {
  if (num_outer <= names_.num_outer()) return;
  const variable added = num_outer - names_.num_outer();
  while (names_.num_outer() < num_outer) names_.add(names_.num_outer());
  resize(num_vars() + added);
}

void brain::grow_gradually(variable num_outer) {
  constexpr variable step = 1 << 15;
  if (num_outer > 2 * names_.num_outer()) {
    signals_.reserve(num_outer + 1);
    watches_.reserve_variables(num_outer);
  }
  while (names_.num_outer() < num_outer) {
    const variable added = std::min(step, num_outer - names_.num_outer());
    grow(names_.num_outer() + added);
    meter.poll(added);
  }
}

void brain::eliminate(variable var) {
  BJ_ASSERT(is_free(var) && !flags_[var].frozen);
  flags_[var].eliminated = true;
  ++num_eliminated_;
  has_stale_binaries_ |= !binaries({var, false}).empty() || !binaries({var, true}).empty();
}

void brain::reinstate(variable var) {
  if (has_stale_binaries_) drop_void_binaries();
  flags_[var] = {};
  --num_eliminated_;
}

bool brain::has_eliminated(variable outer) const {
  if (names_.is_dropped(outer)) return names_.is_gone(outer);
  return flags_[names_.inner({outer, false}).var()].eliminated;
}

bool brain::has_fixed(quanton outer) const {
  if (names_.is_gone(outer.var())) return false;
  const quanton literal = names_.inner(outer);
  return literal.constant() ? literal == quanton::truth() : is_fixed(literal);
}

quanton brain::admit(quanton outer) {
  const variable var = outer.var();
  if (names_.is_dropped(var)) {
    BJ_ASSERT(level() == 0);
    const bool was_eliminated = names_.is_gone(var);
    const quanton added(num_vars(), names_.inner({var, false}) == quanton::falsity());
    names_.add(var);
    resize(num_vars() + 1);
    if (was_eliminated) {
      eliminate(added.var());
    } else {
      fire(added, cause::none());
    }
  }
  return names_.inner(outer);
}

std::vector<variable> brain::compact() {
  // Cleaning finds no new unit, since all is propagated.
  unwatch_all();
  for_each_neuron([&](neuron_ref ref, const neuron&) { clean(ref); });
  drop_void_binaries();
  free_removed();
  BJ_ASSERT(propagated_ == assigned_);

  std::vector<variable> kept;
  std::vector<variable> renamed(num_vars());
  for (variable var = 0; var < num_vars(); ++var) {
    renamed[var] = static_cast<variable>(kept.size());
    if (is_free(var) || flags_[var].frozen) kept.push_back(var);
  }
  const auto rename = [&](quanton& literal) {
    literal = {renamed[literal.var()], literal.negative()};
  };
  std::vector<quanton> units;
  for (const quanton literal : trail()) {
    if (flags_[literal.var()].frozen) rename(units.emplace_back(literal));
  }

  for (neuron_ref ref = neuron_arena::first; ref != neurons.end(); ref = neurons.next(ref)) {
    std::ranges::for_each(neurons[ref], rename);
  }
  watches_.renumber(kept);
  for (std::uint32_t code = 0; code < 2 * kept.size(); ++code) {
    for (watch& entry : watches_.binaries(quanton::from_code(code))) rename(entry.blocker);
  }
  names_.renumber(kept, trail());
  keep_only(flags_, kept);
  meter.charge(4 * ticks{values_.size()} + neurons.end() / 2);
  values_ = std::vector<truth>();
  signals_ = std::vector<prop_signal>();
  resize(static_cast<variable>(kept.size()));
  assigned_ = num_eliminated_ = 0;
  for (const quanton literal : units) fire(literal, cause::none());
  propagated_ = cleaned_units_ = assigned_;
  return kept;
}

}  // namespace bj
