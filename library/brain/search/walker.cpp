#include "library/brain/search/walker.h"

#include <algorithm>
#include <numeric>

namespace bj {
namespace {

/// By clause length, how many times less likely each further break makes a flip. Balint and
/// Schöning measured these on random formulas.
constexpr std::array<double, 8> bases{2.0, 2.0, 2.0, 2.5, 2.85, 3.7, 5.1, 7.4};

}  // namespace

walker::walker(brain& state, const phase_vector& signs, random_source& random)
    : brain_(state),
      random_(random),
      values_(signs),
      starts_(state.num_codes() + 1),
      breaks_(state.num_vars()) {
  copy_clauses();
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  brain_.meter.enlarge(occurrences_, clauses_.num_literals());
  brain_.meter.enlarge(places_, clauses_.size());
  states_.reserve(clauses_.size());
  for (clause_index index = 0; index < clauses_.size(); ++index) enter(index);
  set_weights();
}

void walker::copy_clauses() {
  const auto copy = [&](clause_view clause, clause_id) {
    brain_.meter.poll(1 + clause.size() / 2);
    if (std::ranges::any_of(clause, [&](quanton literal) { return brain_.is_true(literal); }))
      return;
    for (const quanton literal : clause) {
      if (!brain_.is_open(literal)) continue;
      clauses_.push(literal);
      ++starts_[literal.code()];
    }
    clauses_.close();
  };
  clauses_.reserve(brain_.num_original(), 2 * brain_.num_original());
  brain_.for_each_binary(copy);
  brain_.for_each_neuron([&](neuron_ref, const neuron& cell) {
    if (!cell.learned) copy(cell.fibres(), cell.id);
  });
}

void walker::enter(clause_index index) {
  clause_state state{0, 0};
  for (const quanton literal : clauses_[index]) {
    occurrences_[--starts_[literal.code()]] = index;
    if (values_[literal.var()] != phase_of(literal)) continue;
    ++state.num_true;
    state.true_vars ^= literal.var();
  }
  states_.push_back(state);
  if (state.num_true == 0) note_broken(index);
  if (state.num_true == 1) ++breaks_[state.true_vars];
  brain_.meter.poll(clauses_[index].size());
}

void walker::set_weights() {
  const std::size_t length =
      (clauses_.num_literals() + clauses_.size() / 2) / std::max<std::size_t>(clauses_.size(), 1);
  // Formulas with structure often do better with the mildest base, so that gets a third of the
  // turns.
  const double base = bases[random_.below(3) == 0 ? 0 : std::min(length, bases.size() - 1)];
  double weight = 1;
  for (double& entry : weights_) entry = std::exchange(weight, weight / base);
}

void walker::run(ticks effort, phase_vector& signs) {
  const ticks limit = brain_.meter.spent() + effort;
  std::size_t fewest = broken_.size();
  // The variables flipped since `signs` was last brought up to date.
  std::vector<variable> flipped;
  std::vector<std::uint8_t> is_flipped(brain_.num_vars());
  while (!broken_.empty() && brain_.meter.spent() < limit) {
    const quanton literal = pick(clauses_[broken_[random_.below(broken_.size())]]);
    make_true(literal);
    ++brain_.counters.flips;
    if (std::exchange(is_flipped[literal.var()], 1) == 0) flipped.push_back(literal.var());
    if (broken_.size() >= fewest) continue;
    fewest = broken_.size();
    for (const variable var : flipped) {
      signs[var] = values_[var];
      is_flipped[var] = 0;
    }
    flipped.clear();
  }
}

quanton walker::pick(clause_view clause) {
  sums_.clear();
  double sum = 0;
  for (const quanton literal : clause) {
    const std::size_t breaks = std::min<std::size_t>(breaks_[literal.var()], weights_.size() - 1);
    sum += weights_[breaks];
    sums_.push_back(sum);
  }
  constexpr std::uint32_t steps = 1 << 30;
  const double drawn = sum * random_.below(steps) / steps;
  std::size_t chosen = 0;
  for (const double partial : sums_) chosen += partial <= drawn ? 1 : 0;
  brain_.meter.poll(6 + clause.size());
  return clause[chosen];
}

void walker::make_true(quanton literal) {
  const variable var = literal.var();
  values_[var] = phase_of(literal);
  for (const clause_index index : occurrences(literal)) {
    clause_state& state = states_[index];
    if (state.num_true == 0) {
      places_[broken_.back()] = places_[index];
      broken_[places_[index]] = broken_.back();
      broken_.pop_back();
      ++breaks_[var];
    } else if (state.num_true == 1) {
      --breaks_[state.true_vars];
    }
    ++state.num_true;
    state.true_vars ^= var;
  }
  for (const clause_index index : occurrences(~literal)) {
    clause_state& state = states_[index];
    --state.num_true;
    state.true_vars ^= var;
    if (state.num_true == 0) {
      note_broken(index);
      --breaks_[var];
    } else if (state.num_true == 1) {
      ++breaks_[state.true_vars];
    }
  }
  brain_.meter.charge(occurrences(literal).size() + occurrences(~literal).size());
}

void walker::note_broken(clause_index index) {
  places_[index] = static_cast<std::uint32_t>(broken_.size());
  broken_.push_back(index);
}

}  // namespace bj
