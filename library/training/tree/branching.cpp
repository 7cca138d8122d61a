#include "library/training/tree/branching.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace bj {
namespace {

/// Looking ahead stops after this many ticks for each literal of the formula.
constexpr ticks lookahead_effort = 12;

/// Shortening a longer clause counts for nothing.
constexpr std::size_t longest_counted = 256;

/// Up to three literals stay alike by chance, as the sides of a triangle do.
constexpr std::size_t shortest_row = 4;

using score = std::array<double, 3>;

/// Each open clause that the trail has shortened counts, and its weight doubles `steepness` times
/// for each literal fewer.
double shortening(const lookahead& state, int steepness, watchdog& guard) {
  double sum = 0;
  for (const quanton set : state.trail()) {
    for (const clause_index index : state.wide_clauses(~set)) {
      const clause_view clause = state.formula()[index];
      if (clause.size() > longest_counted) continue;
      const auto is_true = [&](quanton literal) { return state.is_true(literal); };
      if (std::none_of(clause.begin(), clause.end(), is_true)) {
        sum += std::ldexp(1.0, -steepness * static_cast<int>(state.width(index)));
      }
      guard.poll(1 + clause.size() / 8);
    }
  }
  return sum;
}

double tightest_width(const lookahead& state, quanton literal) {
  double width = 1e9;
  for (const clause_index index : state.wide_clauses(literal)) {
    width = std::min(width, static_cast<double>(state.formula()[index].size()));
  }
  return width;
}

score rate(const lookahead& state, quanton literal, branching_rule rule, watchdog& guard) {
  const auto length = static_cast<double>(state.trail().size());
  const double shortened = shortening(state, rule == branching_rule::whole_row ? 2 : 1, guard);
  switch (rule) {
    case branching_rule::whole_row:
    case branching_rule::most_shortening:
      return {shortened, length, 0};
    case branching_rule::tightest_clause:
      return {-tightest_width(state, literal), length, shortened};
    default:
      return {length, shortened, 0};
  }
}

}  // namespace

branching choose_branch(lookahead& state, const coloring& colors, branching_rule rule,
                        const std::function<bool(quanton)>& in_row, watchdog& guard) {
  const std::size_t codes = colors.size();
  const flat_lists<quanton> alike(codes, [&](const auto& add) {
    for (std::uint32_t code = 0; code < codes; ++code) add(colors[code], quanton::from_code(code));
  });
  // If there is no time to try them all, those that touch the most clauses are the best guess.
  std::vector<std::pair<std::int64_t, quanton>> candidates;
  for (std::size_t color = 0; color < codes; ++color) {
    if (alike[color].empty()) continue;
    const quanton literal = alike[color].front();
    const std::size_t reach =
        state.implied_by(literal).size() + state.wide_clauses(~literal).size();
    candidates.emplace_back(-static_cast<std::int64_t>(reach), literal);
  }
  std::sort(candidates.begin(), candidates.end());
  guard.poll(codes + 8 * candidates.size());

  const ticks deadline = guard.spent() + lookahead_effort * state.formula().num_literals();
  branching result;
  score best{};
  bool any = false;
  for (const auto& [reach, literal] : candidates) {
    if (guard.spent() > deadline) break;
    if (state.assume(literal)) {
      score rating = rate(state, literal, rule, guard);
      const std::size_t row = alike[colors[literal.code()]].size();
      const double with_row = rating[0] * static_cast<double>(row);
      const bool for_row = rule == branching_rule::whole_row && row >= shortest_row &&
                           with_row > best[0] && in_row(literal);
      if (for_row) rating[0] = with_row;
      if (!any || rating > best) {
        best = rating;
        result.choice = literal;
        result.for_row = for_row;
      }
      any = true;
      state.undo(0);
      continue;
    }
    for (const quanton other : alike[colors[literal.code()]]) {
      state.undo(0);
      if (other != literal && guard.spent() > deadline) break;
      if (!state.assume(other)) result.failed.push_back(other);
    }
    state.undo(0);
  }
  return result;
}

}  // namespace bj
