#include "library/brain/search/decision_heuristic.h"

#include <numeric>

namespace bj {
namespace {

constexpr std::uint64_t guided_periods = 50;

}  // namespace

void decision_heuristic::grow() {
  const auto known = static_cast<variable>(signs.saved.size());
  const variable num_vars = brain_.num_vars();
  if (known == num_vars) return;
  signs.saved.resize(num_vars, truth::yes);
  signs.target.resize(num_vars, truth::open);
  signs.best.resize(num_vars, truth::open);
  queue_.grow(num_vars);
  if (stable_) heap_.grow(num_vars);

  std::vector<variable> added(num_vars - known);
  std::iota(added.begin(), added.end(), known);
  if (options_.seed != 0) {
    random_.shuffle(added);
    for (const variable var : added) signs.saved[var] = random_.coin() ? truth::yes : truth::no;
  }
  for (const variable var : added) {
    queue_.enqueue(var);
    if (stable_) heap_.insert(var);
  }
  queue_.release_all();
  brain_.meter.charge(2 * added.size());
}

void decision_heuristic::renumber(std::span<const variable> kept) {
  std::vector<variable> order(kept.size());
  std::iota(order.begin(), order.end(), 0);
  key_sorter<variable>().sort(order, [&](variable var) { return queue_.stamp(kept[var]); });
  queue_ = {};
  queue_.grow(brain_.num_vars());
  for (const variable var : order) queue_.enqueue(var);
  heap_.renumber(kept);
  for (phase_vector* values : {&signs.saved, &signs.target, &signs.best, &guide_}) {
    keep_only(*values, kept);
  }
  signs.target_size = signs.best_size = 0;
  brain_.meter.charge(8 * kept.size());
  set_stable(stable_);
}

void decision_heuristic::restore(variable var) {
  if (stable_) heap_.insert(var);
  queue_.release_all();
}

void decision_heuristic::set_stable(bool stable) {
  stable_ = stable;
  queue_.release_all();
  if (!stable) return;
  heap_.grow(brain_.num_vars());
  for (variable var = 0; var < brain_.num_vars(); ++var) {
    if (brain_.is_free(var)) heap_.insert(var);
  }
  brain_.meter.charge(brain_.num_vars());
}

void decision_heuristic::prefer(clause_view choices) {
  for (std::size_t at = choices.size(); at-- > 0;) {
    const variable var = choices[at].var();
    signs.saved[var] = signs.target[var] = signs.best[var] = phase_of(choices[at]);
    queue_.move_to_front(var);
  }
  queue_.release_all();
  brain_.meter.charge(choices.size());
}

void decision_heuristic::keep_to(clause_view guide) {
  guide_.assign(brain_.num_vars(), truth::open);
  for (const quanton literal : guide) guide_[literal.var()] = phase_of(literal);
  guided_until_ = brain_.counters.conflicts + guided_periods * options_.period;
}

std::vector<quanton> decision_heuristic::preferences() const {
  std::vector<quanton> choices;
  queue_.each([&](variable var) {
    if (brain_.is_free(var)) choices.emplace_back(var, signs.saved[var] == truth::no);
  });
  return choices;
}

variable decision_heuristic::next_variable() {
  if (!stable_) {
    return queue_.first([&](variable var) {
      brain_.meter.charge(1);
      return brain_.is_free(var);
    });
  }
  constexpr ticks pop_cost = 8;
  for (; !heap_.empty(); heap_.pop()) {
    if (brain_.is_free(heap_.top())) return heap_.top();
    brain_.meter.poll(pop_cost);
  }
  return recency_queue::none;
}

std::optional<quanton> decision_heuristic::next() {
  if (brain_.trail().size() == brain_.num_vars()) return std::nullopt;
  const variable var = next_variable();
  if (var == recency_queue::none) return std::nullopt;
  if (brain_.counters.conflicts < guided_until_ && !stable_ && var < guide_.size() &&
      guide_[var] != truth::open) {
    return quanton(var, guide_[var] == truth::no);
  }
  const bool aimed = aims() && signs.target[var] != truth::open;
  return quanton(var, (aimed ? signs.target : signs.saved)[var] == truth::no);
}

void decision_heuristic::bump(std::vector<variable>& involved) {
  if (stable_) {
    heap_.bump(involved, 1 - static_cast<double>(options_.decay) / 1000);
  } else {
    queue_.bump(involved);
  }
  if (aims()) {
    const clause_view consistent = brain_.trail().first(brain_.level_data(brain_.level()).start);
    signs.record(consistent.subspan(brain_.level_data(1).start));
  }
  brain_.meter.charge((stable_ ? 3 : 2) * involved.size());
}

void decision_heuristic::backtrack(std::uint32_t level) {
  if (level >= brain_.level()) return;
  const clause_view undone = brain_.trail().subspan(brain_.level_data(level + 1).start);
  for (const quanton literal : undone) {
    signs.saved[literal.var()] = phase_of(literal);
    if (stable_) {
      heap_.insert(literal.var());
    } else {
      queue_.release(literal.var());
    }
  }
  brain_.meter.charge(undone.size());
  brain_.backtrack(level);
}

std::uint32_t decision_heuristic::reusable_level(std::uint32_t lowest) {
  const variable rival = next_variable();
  if (rival == recency_queue::none) return brain_.level();
  std::uint32_t level = lowest;
  for (; level < brain_.level(); ++level) {
    const variable chosen = brain_.level_data(level + 1).choice.var();
    if (!(stable_ ? heap_.before(chosen, rival) : queue_.before(chosen, rival))) break;
  }
  return level;
}

}  // namespace bj
