#include "library/kernel/exhaustion.h"

#include <catch2/catch.hpp>

#include "library/formula/assertion.h"
#include "library/kernel/lemma_maker.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

namespace bj::testing {
namespace {

/// One case, as the class describes it, with one literal at a time.
bool is_closed(const cnf& clauses, const std::vector<bool>& is_rule, clause_view inputs) {
  std::vector<bool> known(clauses.num_codes());
  for (const quanton literal : inputs) known[literal.code()] = true;
  for (clause_index at = 0; at < clauses.size(); ++at) {
    const auto is_false = [&](quanton literal) { return known[(~literal).code()]; };
    if (!std::ranges::all_of(clauses[at].subspan(is_rule[at] ? 1 : 0), is_false)) continue;
    if (!is_rule[at]) return true;
    known[clauses[at][0].code()] = true;
  }
  return false;
}

std::optional<std::vector<quanton>> first_open_case(exhaustion& cases) {
  while (cases.rounds_left() > 0) {
    if (auto open = cases.advance()) return open;
  }
  return std::nullopt;
}

TEST_CASE("with any inputs and rules, exhaustion closes only formulas that have no model") {
  random_source random(1);
  int closed = 0;
  for (int round = 0; round < scaled(1500); ++round) {
    CAPTURE(round);
    const variable num_inputs = random.below(16);
    const variable num_vars = num_inputs + 1 + random.below(3);
    const cnf clauses =
        random_formula(random, num_vars, num_vars * (2 + random.below(12)), 2 + round % 2, 4);
    std::vector<bool> is_rule;
    for (const clause_view clause : clauses) {
      is_rule.push_back(clause[0].var() >= num_inputs && random.below(3) != 0);
    }
    std::vector<variable> inputs;
    inputs.reserve(num_inputs);
    for (variable var = 0; var < num_inputs; ++var) inputs.push_back(var);
    random.shuffle(inputs);
    watchdog guard;
    exhaustion cases(clauses, is_rule, inputs, random.coin(), guard);
    const std::optional<std::vector<quanton>> open = first_open_case(cases);
    REQUIRE((lemma_maker::by_exhaustion(cases, 0) == nullptr) == open.has_value());
    if (open) {
      REQUIRE_FALSE(is_closed(clauses, is_rule, *open));
    } else {
      REQUIRE(oracle(clauses) == verdict::unsatisfiable);
      ++closed;
    }
  }
  CHECK(closed > scaled(300));
  CHECK(closed < scaled(1200));
}

TEST_CASE("exhaustion finds the one case that is open, whichever it is") {
  random_source random(2);
  for (int round = 0; round < scaled(200); ++round) {
    std::vector<variable> inputs;
    std::vector<quanton> wanted;
    cnf units;
    for (variable var = 0, count = 1 + random.below(18); var < count; ++var) {
      inputs.push_back(var);
      units.add({wanted.emplace_back(var, random.coin())});
    }
    watchdog guard;
    exhaustion cases(units, std::vector<bool>(units.size()), inputs, random.coin(), guard);
    REQUIRE(first_open_case(cases) == wanted);
  }
}

TEST_CASE("exhaustion refuses an input that comes twice, or that a rule sets") {
  watchdog guard;
  const cnf clauses = formula_of({{1, 2}});
  CHECK_THROWS_AS(exhaustion(clauses, {false}, {0, 0}, true, guard), assertion_failure);
  CHECK_THROWS_AS(exhaustion(clauses, {true}, {0}, true, guard), assertion_failure);
}

}  // namespace
}  // namespace bj::testing
