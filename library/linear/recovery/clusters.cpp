#include "library/linear/recovery/clusters.h"

#include <algorithm>

#include "library/formula/occurrences.h"
#include "library/linear/recovery/neighbourhood.h"

namespace bj::linear {
namespace {

/// From each pair of variables it looks at so many clauses, or until it has so many triangles.
constexpr std::size_t most_looked_at = 64;
constexpr std::size_t enough_triangles = 3;
constexpr std::size_t most_read_for_gates = 12;
constexpr std::size_t most_clusters_compared = 8;
constexpr int most_overlap_rounds = 8;

}  // namespace

clusters::clusters(const cnf& formula, watchdog& guard)
    : formula_(formula),
      guard_(guard),
      holding_(formula.num_vars(),
               [&](const auto& add) {
                 each_clause(formula, guard, [&](clause_index index, clause_view clause) {
                   for (const quanton literal : clause) add(literal.var(), index);
                 });
               }),
      sets_(formula.size()),
      loose_(formula.size()) {
  join_triangles();
  for (clause_index index = 0; index < formula.size(); ++index) {
    loose_[index] = sets_.size_of(index) == 1;
  }
}

void clusters::join_triangles() {
  struct link {
    variable to = ~0U;
    clause_index by = 0;
  };
  std::vector<link> links(formula_.num_vars());
  std::vector<variable> neighbours;
  for (variable var = 0; var < formula_.num_vars(); ++var) {
    neighbours.clear();
    guard_.poll(1 + 2 * holding_[var].size());
    for (const clause_index index : holding_[var]) {
      for (const quanton literal : formula_[index]) {
        link& known = links[literal.var()];
        if (literal.var() == var) continue;
        if (known.to == var) {
          sets_.join(known.by, index);
        } else {
          known = {var, index};
          neighbours.push_back(literal.var());
        }
      }
    }
    for (const variable second : neighbours) {
      // Each pair once, from the side with the shorter list.
      if (std::pair(holding_[second].size(), second) > std::pair(holding_[var].size(), var))
        continue;
      const std::span<const clause_index> around = holding_[second];
      std::size_t num_found = 0;
      for (const clause_index index : around.first(std::min(around.size(), most_looked_at))) {
        guard_.poll(1);
        if (index == links[second].by) continue;
        for (const quanton third : formula_[index]) {
          if (third.var() == second || links[third.var()].to != var) continue;
          sets_.join(sets_.join(index, links[second].by), links[third.var()].by);
          ++num_found;
        }
        if (num_found >= enough_triangles) break;
      }
    }
  }
}

/// A network passes one wire from gate to gate, just as a variable goes from constraint to
/// constraint. But what a gate puts out is no input of the network.
void clusters::join_through_gates() {
  const neighbourhood around(formula_, most_read_for_gates, guard_);
  std::vector<bool> is_output(formula_.num_vars());
  for (clause_index index = 0; index < formula_.size(); ++index) {
    const clause_view clause = formula_[index];
    const auto carry =
        clause.size() == 3 && !loose_[index] ? around.carry_in(clause) : std::nullopt;
    if (!carry || is_output[clause[*carry].var()]) continue;
    is_output[clause[*carry].var()] = true;
    for (const clause_index other : holding_[clause[*carry].var()]) sets_.join(index, other);
  }
}

/// Two constraints seldom have two variables in common, and two stages of a counter mostly do.
bool clusters::join_overlapping() {
  std::vector<std::pair<clause_index, clause_index>> meetings;
  std::vector<clause_index> leaders;
  for (variable var = 0; var < formula_.num_vars(); ++var) {
    leaders.clear();
    guard_.poll(1 + holding_[var].size());
    for (const clause_index index : holding_[var]) {
      const clause_index leader = sets_.find(index);
      if (leaders.size() == most_clusters_compared || std::ranges::count(leaders, leader) > 0)
        continue;
      for (const clause_index other : leaders) meetings.emplace_back(std::minmax(leader, other));
      leaders.push_back(leader);
    }
  }
  guard_.poll(8 * meetings.size());
  std::ranges::sort(meetings);
  for (std::size_t at = 1; at < meetings.size(); ++at) {
    if (meetings[at] == meetings[at - 1]) sets_.join(meetings[at].first, meetings[at].second);
  }
  return std::ranges::adjacent_find(meetings) != meetings.end();
}

std::vector<std::uint32_t> clusters::spreads() {
  join_through_gates();
  for (int round = 0; round < most_overlap_rounds; ++round) {
    if (!join_overlapping()) break;
  }
  std::vector<std::uint32_t> counts(formula_.num_vars());
  std::vector<variable> last_met(formula_.size(), formula_.num_vars());
  for (variable var = 0; var < formula_.num_vars(); ++var) {
    guard_.poll(1 + holding_[var].size());
    for (const clause_index index : holding_[var]) {
      if (std::exchange(last_met[sets_.find(index)], var) != var) ++counts[var];
    }
  }
  return counts;
}

}  // namespace bj::linear
