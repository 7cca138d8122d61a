// A model of the formula extends to the defined variables in just one way, since those are new and
// are defined by the others. Each fact that it makes true is then a true linear constraint, and so
// is any sum of them.

#include "library/kernel/derivation/sum_checker.h"

#include <algorithm>
#include <cstdlib>

#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {
namespace {

/// The sizes of all that goes into one sum add up to at most this, so no part of it can overflow.
constexpr std::int64_t most_magnitude = std::int64_t{1} << 61;

}  // namespace

std::int64_t sum_checker::total::product(std::int64_t one, std::int64_t other) {
  std::int64_t made = 0;
  if (__builtin_mul_overflow(one, other, &made) || made > most_magnitude - magnitude ||
      made < magnitude - most_magnitude) {
    throw proof_fault("the numbers in the sum are too large");
  }
  magnitude += std::abs(made);
  return made;
}

void sum_checker::total::add(std::int64_t times, const term& counted) {
  const std::int64_t weight = product(times, counted.weight);
  const quanton literal = counted.literal;
  if (coefficients[literal.var()] == 0) touched.push_back(literal.var());
  coefficients[literal.var()] += literal.negative() ? -weight : weight;
  if (literal.negative()) constant += weight;
}

void sum_checker::total::clear() {
  for (const variable var : touched) coefficients[var] = 0;
  touched.clear();
  constant = magnitude = 0;
}

sum_checker::sum_checker(const arithmetic& counting, variable num_vars,
                         std::initializer_list<clause_view> taken, watchdog& guard)
    : counting_(counting),
      meanings_(num_vars),
      all_{std::vector<std::int64_t>(num_vars)},
      halves_(all_),
      guard_(guard) {
  guard.poll(num_vars + counting.num_terms());
  for (const arithmetic::definition& each : counting.definitions) {
    if (each.expression >= counting.expressions.size()) {
      throw proof_fault("there is no expression " + std::to_string(each.expression));
    }
    if (meanings_[each.var] != nullptr) throw proof_fault("a variable is defined twice");
    meanings_[each.var] = &each;
  }
  const auto is_defined = [&](quanton literal) { return meanings_[literal.var()] != nullptr; };
  for (const clause_view literals : taken) {
    if (std::ranges::any_of(literals, is_defined)) {
      throw proof_fault("a clause has a variable that is defined");
    }
  }
  for (const expression& terms : counting.expressions) {
    if (std::ranges::any_of(terms, is_defined, &term::literal)) {
      throw proof_fault("an expression has a variable that is defined");
    }
  }
}

void sum_checker::add(total& to, const term& fact, std::uint32_t modulus) {
  const arithmetic::definition* const meaning = meanings_[fact.literal.var()];
  const std::int64_t times = fact.weight;
  guard_.poll(1);
  if (meaning == nullptr) {
    to.add(1, fact);
    to.constant -= times;
    return;
  }
  if (meaning->is_parity && modulus != 2) throw proof_fault("a parity counts only modulo 2");
  // A false one says that the bound, less 1, less the expression is at least 0, or is even.
  const bool holds = !fact.literal.negative();
  const expression& terms = counting_.expressions[meaning->expression];
  guard_.poll(terms.size() / 2);
  for (const term& each : terms) to.add(holds ? times : -times, each);
  const std::int64_t bound = meaning->bound;
  to.constant += to.product(times, holds ? -bound : bound - 1);
}

/// Two amounts that are at least 0, and add up to 0, are both 0.
void sum_checker::require_equation(const term& half, const term& other_half) {
  halves_.clear();
  add(halves_, {1, half.literal}, 0);
  add(halves_, {1, other_half.literal}, 0);
  const auto is_left = [&](variable var) { return halves_.coefficients[var] != 0; };
  if (meanings_[other_half.literal.var()] == nullptr || halves_.constant != 0 ||
      std::ranges::any_of(halves_.touched, is_left)) {
    throw proof_fault("a bound and the next fact are no equation");
  }
}

void sum_checker::check(const arithmetic::sum& step) {
  all_.clear();
  const std::int64_t modulus = step.modulus;
  for (std::size_t at = 0; at < step.facts.size(); ++at) {
    const term& fact = step.facts[at];
    const arithmetic::definition* const meaning = meanings_[fact.literal.var()];
    add(all_, fact, step.modulus);
    if (modulus == 0 || meaning == nullptr || meaning->is_parity) continue;
    if (++at == step.facts.size()) throw proof_fault("a bound is only half of an equation");
    require_equation(fact, step.facts[at]);
  }
  std::int64_t most = all_.constant;
  for (const variable var : all_.touched) {
    const std::int64_t coefficient = std::exchange(all_.coefficients[var], 0);
    if (modulus != 0 && coefficient % modulus != 0)
      throw proof_fault("the sum has a variable left");
    if (modulus == 0 && coefficient > 0) most += coefficient;
  }
  if (modulus == 0 ? most >= 0 : most % modulus == 0) throw proof_fault("the sum is not false");
}

}  // namespace bj::proofs
