#include "library/kernel/running_model_check.h"

#include <catch2/catch.hpp>

#include "library/kernel/model_check.h"
#include "tests/support/oracle.h"

namespace bj::testing {
namespace {

TEST_CASE("the running model check agrees with the plain one, as clauses come and values change") {
  random_source random(1);
  int accepted = 0;
  for (int round = 0; round < 300; ++round) {
    running_model_check running;
    cnf formula;
    model values;
    for (bool is_model = true; is_model; accepted += is_model ? 1 : 0) {
      for (const clause_view clause : random_formula(random, 10 + formula.size(), 2, 5, 9)) {
        formula.add(clause);
      }
      values.resize(formula.num_vars());
      for (int flip = 0; flip < 6; ++flip) values[random.below(values.size())].flip();
      is_model = satisfies(values, formula);
      if (is_model) {
        REQUIRE(running.checked(values, formula) == values);
      } else {
        REQUIRE_THROWS_AS(running.checked(values, formula), assertion_failure);
      }
    }
  }
  CHECK(accepted > 1500);
}

}  // namespace
}  // namespace bj::testing
