#include "library/training/finders/exclusions.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

/// Of all lists together: so many literals for each of the formula, within these bounds.
constexpr std::size_t kept_per_literal = 8;
constexpr std::size_t least_listed = std::size_t{1} << 20;
constexpr std::size_t most_kept = std::size_t{1} << 23;
/// Crowding is likely if pigeons that are not mere gates hold this share of the variables.
constexpr double likely_share = 0.1;

}  // namespace

exclusions::exclusions(lookahead& state, watchdog& guard)
    : state_(state),
      guard_(guard),
      surplus_(state.formula().num_codes()),
      is_reached_(surplus_.size()),
      excluded_(surplus_.size()),
      known_(surplus_.size()) {
  const cnf& formula = state.formula();
  for (std::uint32_t code = 0; code < surplus_.size(); ++code) {
    const quanton literal = quanton::from_code(code);
    surplus_[code] = std::ssize(state.implied_by(literal)) -
                     std::ssize(state.implied_by(~literal)) -
                     std::ssize(state.wide_clauses(literal));
  }
  std::vector<std::pair<double, clause_index>> ranked;
  std::size_t places = 0;
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    std::size_t implied = 0;
    std::size_t sought = 0;
    std::size_t silent = 0;
    for (const quanton literal : clause) {
      const std::size_t count = state.implied_by(literal).size();
      implied += count;
      sought += surplus_[literal.code()] >= 0 ? 1 : 0;
      silent += count == 0 ? 1 : 0;
    }
    if (clause.size() == 2 ? !is_pigeon(clause[0], clause[1]) : silent > 1) return;
    ranked.emplace_back(-static_cast<double>(implied) / static_cast<double>(clause.size()), index);
    if (sought == clause.size() && clause.size() > 3 && silent == 0) places += sought;
  });
  std::sort(ranked.begin(), ranked.end());
  guard.poll(10 * ranked.size());
  for (const auto& entry : ranked) pigeons_.push_back(entry.second);
  likely_ = static_cast<double>(places) >= likely_share * formula.num_vars();
  holding_ = flat_lists<clause_index>(formula.num_codes(), [&](const auto& add) {
    for (const clause_index index : pigeons_) {
      for (const quanton literal : formula[index]) add(literal.code(), index);
      guard.poll(formula[index].size());
    }
  });
}

/// Most binary clauses are exclusions, or the rungs of a ladder. A pigeon's literals are rarer.
bool exclusions::is_pigeon(quanton one, quanton other) const {
  const auto [less, more] = std::minmax(surplus_[one.code()], surplus_[other.code()]);
  return less >= 0 && more > 0;
}

void exclusions::switch_depth() {
  deep_ = !deep_;
  forget();
}

void exclusions::forget() {
  excluded_ = std::vector<std::vector<quanton>>(excluded_.size());
  known_.assign(known_.size(), false);
  kept_ = 0;
}

void exclusions::follow_binary_clauses(quanton literal) {
  reached_ = {literal};
  is_reached_[literal.code()] = true;
  for (std::size_t next = 0; next < reached_.size(); ++next) {
    const quanton from = reached_[next];
    for (const quanton to : state_.implied_by(from)) {
      if (is_reached_[to.code()] || is_pigeon(~from, to)) continue;
      is_reached_[to.code()] = true;
      reached_.push_back(to);
    }
    guard_.poll(1 + state_.implied_by(from).size() / 2);
  }
  for (const quanton each : reached_) is_reached_[each.code()] = false;
}

const std::vector<quanton>& exclusions::of(quanton literal) {
  if (known_[literal.code()]) return excluded_[literal.code()];
  if (kept_ >
      std::clamp(kept_per_literal * state_.formula().num_literals(), least_listed, most_kept)) {
    forget();
  }
  if (deep_) {
    // After a conflict the trail is partial, but all that is on it still follows.
    state_.assume(literal);
    reached_ = state_.trail();
    state_.undo(0);
  } else {
    follow_binary_clauses(literal);
  }
  std::vector<quanton>& list = excluded_[literal.code()];
  for (const quanton implied : reached_) {
    if (implied != literal && !pigeons_with(~implied).empty()) list.push_back(~implied);
  }
  known_[literal.code()] = true;
  kept_ += list.size();
  return list;
}

}  // namespace bj
