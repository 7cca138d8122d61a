#include "library/models/separators.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <utility>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

/// No count finishes by way of a wider decomposition, and eliminating a variable takes the square.
constexpr std::size_t widest = 150;
/// The decomposition may take about 0.1 s, and this much more for each literal.
constexpr ticks base_budget = 20'000'000;
constexpr ticks budget_per_literal = 200;
/// The span of the bonuses is this, times e^(variables / width) / variables.
constexpr double bonus_scale = 100;
/// Beyond this the bonus outweighs every frequency anyway.
constexpr double largest_exponent = 30;

/// For each variable, ascending, those that share a clause with it.
using graph = std::vector<std::vector<variable>>;

graph neighbours_in(const propagator& state, ticks deadline, watchdog& guard) {
  graph neighbours(state.num_vars());
  std::vector<variable> open;
  each_clause(state.clauses(), guard, [&](clause_index, clause_view clause) {
    open.clear();
    for (const quanton literal : clause) {
      if (state.is_true(literal)) return;
      if (state.is_open(literal)) open.push_back(literal.var());
    }
    if (open.size() > widest || guard.spent() > deadline) return;
    for (const variable var : open) {
      std::remove_copy(open.begin(), open.end(), std::back_inserter(neighbours[var]), var);
    }
    guard.poll(open.size() * open.size());
  });
  for (std::vector<variable>& list : neighbours) {
    guard.poll(1 + 4 * list.size());
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  return neighbours;
}

/// Joins the neighbours of `var` to each other, and takes it out of their lists. Its own stays.
void eliminate(variable var, graph& neighbours, watchdog& guard) {
  std::vector<variable> merged;
  for (const variable other : neighbours[var]) {
    merged.clear();
    std::set_union(neighbours[other].begin(), neighbours[other].end(), neighbours[var].begin(),
                   neighbours[var].end(), std::back_inserter(merged));
    std::erase_if(merged, [&](variable each) { return each == var || each == other; });
    neighbours[other] = merged;
    guard.poll(20 + merged.size() / 2);
  }
}

/// Eliminates variables of about the least degree, in rounds of which no two are neighbours. That
/// halves a chain in each round, and so keeps the tree shallow. It may leave some variables over.
std::vector<variable> elimination_order(graph& neighbours, ticks deadline, watchdog& guard) {
  std::set<std::pair<std::size_t, variable>> by_degree;
  for (variable var = 0; var < neighbours.size(); ++var) {
    by_degree.emplace(neighbours[var].size(), var);
    guard.poll(20);
  }
  std::vector<variable> order;
  std::vector<variable> resting;
  const auto next_within = [&](std::size_t degree) {
    return !by_degree.empty() && by_degree.begin()->first <= degree && guard.spent() < deadline;
  };
  while (next_within(widest)) {
    const std::size_t bound = by_degree.begin()->first + 1;
    while (next_within(bound)) {
      const variable var = by_degree.extract(by_degree.begin()).value().second;
      for (const variable other : neighbours[var]) {
        if (by_degree.erase({neighbours[other].size(), other}) > 0) resting.push_back(other);
      }
      eliminate(var, neighbours, guard);
      order.push_back(var);
    }
    for (const variable var : resting) by_degree.emplace(neighbours[var].size(), var);
    resting.clear();
  }
  return order;
}

}  // namespace

std::vector<double> separator_bonuses(const propagator& state, watchdog& guard) {
  const ticks deadline =
      guard.spent() + base_budget + budget_per_literal * state.clauses().num_literals();
  graph neighbours = neighbours_in(state, deadline, guard);
  const std::vector<variable> order = elimination_order(neighbours, deadline, guard);

  // The variables left over are the root. Each other one hangs below its deepest neighbour, or
  // beside it if the two are in one bag.
  std::vector<std::uint32_t> depths(state.num_vars());
  std::size_t width = std::max<std::size_t>(1, state.num_vars() - order.size());
  std::uint32_t deepest = 1;
  for (std::size_t left = order.size(); left > 0; --left) {
    const variable var = order[left - 1];
    const std::vector<variable>& above = neighbours[var];
    for (const variable other : above) {
      const bool same_bag = above.size() == neighbours[other].size() + 1;
      depths[var] = std::max(depths[var], depths[other] + (same_bag ? 0 : 1));
    }
    width = std::max(width, above.size());
    deepest = std::max(deepest, depths[var]);
    guard.poll(1 + above.size());
  }

  const double open =
      std::max<double>(1, static_cast<double>(state.num_vars() - state.trail().size()));
  const double span =
      bonus_scale * std::exp(std::min(open / static_cast<double>(width), largest_exponent)) / open;
  std::vector<double> bonuses;
  bonuses.reserve(depths.size());
  for (const std::uint32_t depth : depths) bonuses.push_back(span * (deepest - depth) / deepest);
  return bonuses;
}

}  // namespace bj
