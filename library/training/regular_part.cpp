#include "library/training/regular_part.h"

#include <algorithm>
#include <array>
#include <map>

#include "library/formula/occurrences.h"
#include "library/stabilizer/sort_glb.h"
#include "library/training/neuromap.h"

namespace bj {
namespace {

/// The share of literals that must have a look-alike.
constexpr double least_regularity = 0.9;
constexpr std::size_t most_kinds = 24;
/// Longer clauses share pairs of variables by chance, and are told apart by length alone.
constexpr std::size_t longest_for_ties = 8;
/// Looking for ties is skipped if it takes more ticks than this for each literal of the formula.
constexpr ticks tying_effort = 200;

/// For each clause, how many of its variables are tied to another of them: through a third clause
/// of the same length or, in a binary clause, through a triangle of binary clauses.
std::vector<std::uint32_t> ties_of(const cnf& formula, watchdog& guard) {
  const flat_lists<clause_index> holding(formula.num_vars(), [&](const auto& add) {
    each_clause(formula, guard, [&](clause_index index, clause_view clause) {
      if (clause.size() > longest_for_ties) return;
      for (const quanton literal : clause) add(literal.var(), index);
    });
  });
  std::vector<std::uint32_t> ties(formula.size());
  std::vector<std::array<std::uint32_t, longest_for_ties + 1>> shared(formula.num_vars());
  const ticks deadline = guard.spent() + tying_effort * formula.num_literals();
  for (variable var = 0; var < formula.num_vars(); ++var) {
    if (guard.spent() > deadline) return std::vector<std::uint32_t>(formula.size());
    for (const clause_index index : holding[var]) {
      for (const quanton other : formula[index]) ++shared[other.var()][formula[index].size()];
    }
    for (const clause_index index : holding[var]) {
      const clause_view clause = formula[index];
      const auto is_tied = [&](quanton other) {
        if (other.var() == var) return false;
        if (clause.size() > 2) return shared[other.var()][clause.size()] > 1;
        return std::any_of(
            holding[other.var()].begin(), holding[other.var()].end(), [&](clause_index next) {
              guard.poll(1);
              const clause_view edge = formula[next];
              return edge.size() == 2 && edge[0].var() != var && edge[1].var() != var &&
                     shared[edge[0].var()][2] > 0 && shared[edge[1].var()][2] > 0;
            });
      };
      ties[index] += std::count_if(clause.begin(), clause.end(), is_tied);
      guard.poll(3 * clause.size());
    }
    for (const clause_index index : holding[var]) {
      for (const quanton other : formula[index]) shared[other.var()][formula[index].size()] = 0;
    }
  }
  return ties;
}

bool is_regular(const cnf& formula, watchdog& guard) {
  const neuromap dense = compacted(formula, guard);
  const sortee_graph graph(dense.clauses, guard);
  const sort_glb sorter(graph, guard);
  std::size_t alike = 0;
  for (sortee literal = 0; literal < graph.literals(); ++literal) {
    alike += sorter.members(sorter.sorset_of(literal)).size() > 1 ? 1 : 0;
  }
  return static_cast<double>(alike) >= least_regularity * graph.literals();
}

}  // namespace

std::optional<cnf> regular_part(const cnf& formula, watchdog& guard) {
  const std::vector<std::uint32_t> ties = ties_of(formula, guard);
  std::map<std::pair<std::size_t, std::uint32_t>, cnf> by_kind;
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    // None, a few, most or all of its pairs of variables.
    const std::size_t pairs = clause.size() * (clause.size() - 1);
    const auto closeness = static_cast<std::uint32_t>(2 * ties[index] / pairs);
    by_kind[{clause.size(), closeness}].add(clause);
  });
  std::vector<const cnf*> kinds;
  for (const auto& entry : by_kind) kinds.push_back(&entry.second);
  std::stable_sort(kinds.begin(), kinds.end(),
                   [](const cnf* one, const cnf* other) { return one->size() > other->size(); });
  kinds.resize(std::min(kinds.size(), most_kinds));

  cnf kept(formula.num_vars());
  for (const cnf* kind : kinds) {
    cnf wider = kept;
    each_clause(*kind, guard, [&](clause_index, clause_view clause) { wider.add(clause); });
    if (is_regular(wider, guard)) kept = std::move(wider);
  }
  if (kept.size() == formula.size() || kept.size() < formula.size() / 4) return std::nullopt;
  return kept;
}

}  // namespace bj
