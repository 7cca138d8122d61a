#pragma once

#include <catch2/catch.hpp>
#include <string>
#include <vector>

#include "library/kernel/derivation/check_derivation.h"
#include "library/kernel/model_check.h"
#include "library/search/solve_instance.h"
#include "programs/generate/disguise.h"
#include "programs/generate/families.h"
#include "tests/support/oracle.h"
#include "tests/support/symmetric_formulas.h"

namespace bj::testing {

struct specimen {
  std::string family;
  std::vector<long> sizes;

  cnf make(std::uint64_t seed = 1) const {
    return generate::make_formula(family, sizes, {.seed = seed});
  }
};

struct solved {
  solve_result result;
  solve_counters counters;
};

/// Solves within a bound on the work, so that a lost technique fails a test instead of hanging it.
/// Checks the model, and the proof against the core, where those are asked for.
inline solved solve_checked(const cnf& formula, skeleton& store, const solve_options& options = {},
                            ticks bound = 300'000'000) {
  watchdog guard;
  guard = watchdog([&] { return guard.spent() > bound ? stop_reason::time : stop_reason::none; });
  solved made;
  made.result = solve_instance(formula, options, store, guard, made.counters);
  REQUIRE(made.counters.training.refused_lemmas == 0);
  if (made.result.answer == verdict::satisfiable) REQUIRE(satisfies(made.result.values, formula));
  if (made.result.answer == verdict::unsatisfiable && options.want_proof) {
    watchdog unlimited;
    const cnf given = options.want_core ? formula.subset(made.result.core) : formula;
    REQUIRE(fault_in_proof(given, made.result.proof.value(), unlimited).value_or("none") == "none");
  }
  return made;
}

inline solve_options with_evidence() {
  solve_options options;
  options.want_core = options.want_proof = options.want_trace = true;
  return options;
}

inline solve_counters refute(const cnf& formula, skeleton& store,
                             const solve_options& options = {}) {
  const solved made = solve_checked(formula, store, options);
  REQUIRE(made.result.answer == verdict::unsatisfiable);
  CHECK(made.counters.training.rejected_uses == 0);
  return made.counters;
}

}  // namespace bj::testing
