#include "library/models/weighting.h"

#include <algorithm>
#include <array>
#include <utility>

namespace bj {
namespace {

/// The two weights as whole numbers. Their common factor goes into `outside`.
std::array<big_int, 2> whole_factors(const counting_question::variable_weights& given,
                                     weighting::scale& outside, watchdog& guard) {
  std::array<big_int, 2> factors = {given.if_true.numerator, given.if_false.numerator};
  ++outside.below[given.if_true.denominator];
  if (given.if_true.denominator != given.if_false.denominator) {
    ++outside.below[given.if_false.denominator];
    factors[0].multiply(given.if_false.denominator, guard);
    factors[1].multiply(given.if_true.denominator, guard);
  }
  const big_int common = greatest_common_divisor(factors[0], factors[1], guard);
  if (common.is_zero()) return factors;
  for (big_int& factor : factors) factor.divide(common, guard);
  ++outside.above[common];
  return factors;
}

}  // namespace

std::vector<bool> shown_variables(const instance& problem) {
  const std::optional<std::vector<long>>& wanted = problem.question.shown;
  std::vector<bool> shown(problem.clauses.num_vars(), true);
  if (!wanted) return shown;
  auto next = wanted->begin();
  for (variable var = 0; var < shown.size(); ++var) {
    while (next != wanted->end() && *next < problem.names[var]) ++next;
    shown[var] = next != wanted->end() && *next == problem.names[var];
  }
  return shown;
}

long num_shown(const instance& problem) {
  return problem.question.shown ? std::ssize(*problem.question.shown) : problem.declared_vars;
}

long unused_variables(const instance& problem) {
  const std::vector<bool> shown = shown_variables(problem);
  return std::max(0L, num_shown(problem) - std::count(shown.begin(), shown.end(), true));
}

weighting::weighting(const instance& problem, watchdog& guard)
    : shown_(shown_variables(problem)), ranks_(problem.clauses.num_codes()) {
  outside_.doublings = unused_variables(problem);

  std::map<big_int, std::vector<quanton>> literals_by_factor;
  for (const counting_question::variable_weights& given : problem.question.weights) {
    guard.poll(100);
    std::array<big_int, 2> factors = whole_factors(given, outside_, guard);
    const auto place = std::lower_bound(problem.names.begin(), problem.names.end(), given.name);
    if (place == problem.names.end() || *place != given.name) {
      --outside_.doublings;
      ++outside_.above[factors[0] += factors[1]];
      continue;
    }
    const auto var = static_cast<variable>(place - problem.names.begin());
    literals_by_factor[factors[0]].emplace_back(var, false);
    literals_by_factor[factors[1]].emplace_back(var, true);
  }
  literals_by_factor.erase(1);
  for (const auto& [factor, literals] : literals_by_factor) {
    guard.poll(10 + literals.size());
    for (const quanton literal : literals) {
      ranks_[literal.code()] = static_cast<std::uint32_t>(factors_.size());
    }
    factors_.push_back(factor);
  }
}

bool weighting::may_cancel() const { return weighs_any() && factors_[1] < 1; }

void weighting::weigh(big_int& value, clause_view literals, watchdog& guard) const {
  // One at a time they would take quadratic time, which tells only with many.
  constexpr std::size_t few = 64;
  std::vector<big_int> factors;
  for (const quanton literal : literals) {
    if (rank(literal) == 0) continue;
    if (literals.size() <= few) {
      value.multiply(factor(literal), guard);
    } else {
      factors.push_back(factor(literal));
    }
  }
  if (!factors.empty()) value.multiply(product_of(std::move(factors), guard), guard);
}

big_int weighting::both_factors(variable var) const {
  big_int sum = factor({var, false});
  sum += factor({var, true});
  return sum;
}

}  // namespace bj
