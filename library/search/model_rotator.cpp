#include "library/search/model_rotator.h"

#include <algorithm>

#include "library/formula/assertion.h"
#include "library/formula/occurrences.h"

namespace bj {
namespace {

constexpr ticks least_rotation_patience = 2000;

bool has_literal(clause_view clause, quanton literal) {
  return std::ranges::find(clause, literal) != clause.end();
}

}  // namespace

model_rotator::model_rotator(const cnf& formula, watchdog& guard)
    : formula_(formula),
      guard_(guard),
      occurrences_(occurrences(formula, guard)),
      visited_(formula.size()) {}

bool model_rotator::is_false(clause_index index) const {
  return std::ranges::none_of(formula_[index], [this](quanton literal) {
    return values_[literal.var()] != literal.negative();
  });
}

void model_rotator::rotate(model values, quanton broken, std::vector<need>& needs, ticks work) {
  if (needs[(~broken).code()] != need::none) return;
  values_ = std::move(values);
  ++round_;
  std::optional<stop> first = flip(broken, {}, needs);
  // Or else the assumptions do not fail.
  BJ_REQUIRE(first.has_value());
  std::vector<stop> path{std::move(*first)};
  ticks last_find = guard_.spent();
  while (!path.empty() && guard_.spent() - last_find < least_rotation_patience + work) {
    stop& here = path.back();
    const clause_view clause = formula_[here.false_clauses.front()];
    if (here.tried == clause.size()) {
      set_true(~here.flipped);
      path.pop_back();
      continue;
    }
    const quanton literal = clause[here.tried++];
    if (needs[(~literal).code()] != need::none || literal == ~here.flipped) continue;
    std::optional<stop> next = flip(literal, here, needs);
    if (!next) continue;
    for (const quanton assumed : culprits_) {
      if (needs[assumed.code()] == need::proved || !may_break(assumed)) continue;
      needs[assumed.code()] = need::proved;
      last_find = guard_.spent();
    }
    path.push_back(std::move(*next));
  }
}

/// Makes `literal` true, unless no one assumption is to blame for the clauses that are then false,
/// or the walk has been there.
std::optional<model_rotator::stop> model_rotator::flip(quanton literal, const stop& from,
                                                       const std::vector<need>& needs) {
  set_true(literal);
  stop next{literal, {}};
  const auto stays_possible = [&](clause_index index) {
    guard_.poll(1);
    if (!is_false(index)) return true;
    const clause_view clause = formula_[index];
    if (next.false_clauses.empty()) {
      culprits_.clear();
      for (const quanton each : clause) {
        if (needs[(~each).code()] != need::none) culprits_.push_back(~each);
      }
    } else {
      std::erase_if(culprits_, [&](quanton assumed) { return !has_literal(clause, ~assumed); });
    }
    next.false_clauses.push_back(index);
    return !culprits_.empty();
  };
  if (std::ranges::all_of(from.false_clauses, stays_possible) &&
      std::ranges::all_of(occurrences_[(~literal).code()], stays_possible) &&
      !next.false_clauses.empty() &&
      std::exchange(visited_[next.false_clauses.back()], round_) != round_) {
    std::swap(next.false_clauses.front(), next.false_clauses.back());
    return next;
  }
  set_true(~literal);
  return std::nullopt;
}

/// Whether no further clause is false once `assumed` is.
bool model_rotator::may_break(quanton assumed) {
  set_true(~assumed);
  const std::span<const clause_index> holders = occurrences_[assumed.code()];
  const bool is_harmless =
      std::ranges::none_of(holders, [this](clause_index index) { return is_false(index); });
  set_true(assumed);
  guard_.poll(holders.size());
  return is_harmless;
}

}  // namespace bj
