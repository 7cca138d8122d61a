#include "library/training/tree/regular_part.h"

#include <algorithm>
#include <array>
#include <map>

#include "library/formula/occurrences.h"
#include "library/formula/random.h"
#include "library/stabilizer/sort_glb.h"
#include "library/training/neuromap.h"

namespace bj {
namespace {

/// The share of literals that must have a look-alike.
constexpr double least_regularity = 0.9;
/// A few stray clauses can share a pattern of colours by chance, so patterns must do better.
constexpr double least_regularity_of_patterns = 0.995;
constexpr clause_index least_repeats = 3;
constexpr std::size_t most_kinds = 16;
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
      ties[index] +=
          static_cast<std::uint32_t>(std::count_if(clause.begin(), clause.end(), is_tied));
      guard.poll(3 * clause.size());
    }
    for (const clause_index index : holding[var]) {
      for (const quanton other : formula[index]) shared[other.var()][formula[index].size()] = 0;
    }
  }
  return ties;
}

/// The stable colouring, with a colour of their own for the literals that do not occur.
struct look_alikes {
  coloring colors;
  /// The share of the literals that occur which have a look-alike.
  double share = 0;
};

look_alikes look_alikes_in(const cnf& formula, watchdog& guard) {
  const neuromap dense = compacted(formula, guard);
  const sortee_graph graph(dense.clauses, guard);
  const sort_glb sorter(graph, guard);
  look_alikes found{coloring(formula.num_codes(), graph.literals()), sorter.alike_share()};
  for (sortee literal = 0; literal < graph.literals(); ++literal) {
    const sorset cell = sorter.sorset_of(literal);
    found.colors[image(dense.to_host, quanton::from_code(literal)).code()] = cell;
  }
  return found;
}

using kinds = std::map<std::uint64_t, cnf>;

/// Moves into `kept` the kinds that leave it regular, trying the largest first.
void keep_regular_kinds(kinds& by_kind, double least_share, cnf& kept, coloring& colors,
                        watchdog& guard) {
  std::vector<cnf*> order;
  for (auto& entry : by_kind) order.push_back(&entry.second);
  std::stable_sort(order.begin(), order.end(),
                   [](const cnf* one, const cnf* other) { return one->size() > other->size(); });
  order.resize(std::min(order.size(), most_kinds));
  for (cnf* kind : order) {
    cnf wider = kept;
    each_clause(*kind, guard, [&](clause_index, clause_view clause) { wider.add(clause); });
    look_alikes found = look_alikes_in(wider, guard);
    if (found.share < least_share) continue;
    kept = std::move(wider);
    colors = std::move(found.colors);
    *kind = cnf();
  }
}

}  // namespace

std::optional<cnf> regular_part(const cnf& formula, watchdog& guard) {
  const std::vector<std::uint32_t> ties = ties_of(formula, guard);
  kinds by_kind;
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    // Whether few, most or all of its pairs of variables are tied.
    const std::size_t closeness =
        2 * std::size_t{ties[index]} / (clause.size() * (clause.size() - 1));
    by_kind[4 * clause.size() + closeness].add(clause);
  });
  cnf kept(formula.num_vars());
  coloring colors;
  keep_regular_kinds(by_kind, least_regularity, kept, colors, guard);
  if (kept.empty()) return std::nullopt;

  // A kind that was left out may be a mix. Its regular clauses repeat one pattern of colours.
  kinds by_colors;
  for (const auto& [kind, clauses] : by_kind) {
    each_clause(clauses, guard, [&, hash = mix(~kind)](clause_index, clause_view clause) {
      std::uint64_t pattern = hash;
      for (const quanton literal : clause) pattern += mix(colors[literal.code()]);
      by_colors[pattern].add(clause);
      guard.poll(20);
    });
  }
  std::erase_if(by_colors, [](const auto& entry) { return entry.second.size() < least_repeats; });
  keep_regular_kinds(by_colors, least_regularity_of_patterns, kept, colors, guard);
  if (kept.size() == formula.size() || kept.size() < formula.size() / 4) return std::nullopt;
  return kept;
}

}  // namespace bj
