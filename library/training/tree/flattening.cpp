#include "library/training/tree/flattening.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

/// Flattening turns n clauses into about n * n / 6, so groups of up to 200 stay within this.
constexpr std::size_t most_growth = 40;
constexpr std::size_t most_literals = 4'000'000;
/// One literal that leads through more helpers is in too large a group.
constexpr std::size_t most_helpers = 1000;
constexpr std::size_t widest_command = 16;

/// Whether the clause says that one literal implies some other, each of which implies it back: a
/// commander, which nothing else forces to be true.
std::optional<quanton> commander_of(clause_view clause, const lookahead& state) {
  if (clause.size() > widest_command) return std::nullopt;
  for (const quanton head : clause) {
    const std::span<const quanton> implied = state.implied_by(head);
    if (state.wide_clauses(head).size() != 1 || implied.size() + 1 < clause.size() ||
        implied.size() > 4 * widest_command)
      continue;
    const auto implies_back = [&](quanton member) {
      return member == head || std::find(implied.begin(), implied.end(), ~member) != implied.end();
    };
    // In an exactly-one clause every literal would pass, and there the negation implies nothing.
    if (!state.implied_by(~head).empty() && state.wide_clauses(~head).size() <= 1 &&
        std::all_of(clause.begin(), clause.end(), implies_back)) {
      return head;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<cnf> flattened(const lookahead& state, watchdog& guard) {
  const cnf& formula = state.formula();
  cnf flat(formula.num_vars());
  std::vector<bool> kept(formula.num_vars());
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    if (clause.size() <= 2 || commander_of(clause, state)) return;
    flat.add(clause);
    for (const quanton literal : clause) kept[literal.var()] = true;
  });
  const auto is_helper = [&](quanton literal) { return !kept[literal.var()]; };
  const clause_view all = formula.literals();
  if (flat.empty() || 10 * std::count_if(all.begin(), all.end(), is_helper) < std::ssize(all)) {
    return std::nullopt;
  }

  const std::size_t limit = std::min(most_literals, most_growth * formula.num_literals());
  const ticks deadline = guard.spent() + 8 * limit;
  std::vector<std::uint32_t> reached_from(formula.num_codes(), ~0U);
  std::vector<quanton> reached;
  for (std::uint32_t code = 0; code < formula.num_codes(); ++code) {
    const quanton start = quanton::from_code(code);
    if (is_helper(start)) continue;
    reached = {start};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const quanton implied : state.implied_by(reached[next])) {
        if (reached_from[implied.code()] == code) continue;
        reached_from[implied.code()] = code;
        if (is_helper(implied)) {
          reached.push_back(implied);
        } else if (start.var() < implied.var()) {
          flat.add({~start, implied});
        }
      }
      guard.poll(1 + state.implied_by(reached[next]).size());
    }
    if (reached.size() > most_helpers || flat.num_literals() > limit || guard.spent() > deadline)
      return std::nullopt;
  }
  return flat;
}

}  // namespace bj
