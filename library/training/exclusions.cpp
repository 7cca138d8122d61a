#include "library/training/exclusions.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

constexpr std::size_t most_kept = std::size_t{1} << 23;
/// Crowding is likely if pigeons that are not mere gates hold this share of the variables.
constexpr double likely_share = 0.1;

}  // namespace

exclusions::exclusions(prober& state, watchdog& guard)
    : state_(state),
      guard_(guard),
      sought_(state.formula().num_codes()),
      is_reached_(sought_.size()),
      excluded_(sought_.size()),
      known_(sought_.size()) {
  const cnf& formula = state.formula();
  for (std::uint32_t code = 0; code < sought_.size(); ++code) {
    const quanton literal = quanton::from_code(code);
    sought_[code] = state.implied_by(literal).size() >=
                    state.implied_by(~literal).size() + state.wide_clauses(literal).size();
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
      sought += sought_[literal.code()] ? 1 : 0;
      silent += count == 0 ? 1 : 0;
    }
    // Most binary clauses are exclusions themselves. In a pigeon, literals are rarer than that.
    if (clause.size() == 2 ? sought < 2 : silent > 1) return;
    ranked.emplace_back(-static_cast<double>(implied) / static_cast<double>(clause.size()), index);
    if (sought == clause.size() && clause.size() > 2 && implied >= 2 * sought) places += sought;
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
      if (is_reached_[to.code()] || (sought_[(~from).code()] && sought_[to.code()])) continue;
      is_reached_[to.code()] = true;
      reached_.push_back(to);
    }
    guard_.poll(1 + state_.implied_by(from).size() / 2);
  }
  for (const quanton each : reached_) is_reached_[each.code()] = false;
}

const std::vector<quanton>& exclusions::of(quanton literal) {
  if (known_[literal.code()]) return excluded_[literal.code()];
  if (kept_ > most_kept) forget();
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
