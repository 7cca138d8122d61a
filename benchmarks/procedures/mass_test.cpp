#include <functional>
#include <string_view>

#include "benchmarks/procedures/benchmarks.h"
#include "library/procedures/cover.h"
#include "library/procedures/triples.h"
#include "programs/generate/disguise.h"
#include "tests/procedures/formulas.h"
#include "tests/support/oracle.h"

namespace bj::benchmarks {
namespace {

/// Prints one row, and tells whether all final answers were right.
bool test_family(std::string_view name, std::uint32_t formulas,
                 const std::function<cnf(random_source&)>& make, std::ostream& out) {
  random_source random(1);
  std::uint32_t satisfiable = 0;
  std::uint32_t wrong_by_a = 0;
  std::uint32_t wrong_by_c = 0;
  std::uint32_t wrong_answers = 0;
  for (std::uint32_t done = 0; done < formulas; ++done) {
    const cnf formula = make(random);
    const bool has_model = testing::count_by_brute_force(formula) > 0;
    const verdict truth = has_model ? verdict::satisfiable : verdict::unsatisfiable;
    watchdog guard;
    const cover_result cover = solve_by_cover(formula, {}, {}, guard);
    const triples_result triples = solve_by_triples(formula, {}, {}, guard);
    satisfiable += has_model ? 1 : 0;
    wrong_by_a += cover.claim == truth ? 0 : 1;
    wrong_by_c += triples.claim == truth ? 0 : 1;
    wrong_answers += (cover.answer == truth ? 0 : 1) + (triples.answer == truth ? 0 : 1);
  }
  out << "| " << name << " | " << formulas << " | " << satisfiable << " | " << wrong_by_a << " | "
      << wrong_by_c << " | " << wrong_answers << " |" << std::endl;
  return wrong_answers == 0;
}

}  // namespace

bool mass_test(std::uint32_t formulas, std::ostream& out) {
  const auto as_in_the_paper = [](random_source& random) {
    const variable vars = 3 + random.below(13);
    return testing::random_exact_formula(random, vars, 1 + random.below(100));
  };
  const auto parity = [](bool odd) {
    return [odd](random_source& random) {
      return generate::disguise(testing::parity_formula(random, 4 + 2 * random.below(4), odd),
                                random);
    };
  };
  out << "| family | formulas | satisfiable | wrong claims of A | wrong claims of C | wrong "
         "answers |\n"
         "|---|--:|--:|--:|--:|--:|\n";
  bool right = test_family("random", formulas, as_in_the_paper, out);
  right &= test_family("even parity", formulas / 10, parity(false), out);
  right &= test_family("odd parity", formulas / 10, parity(true), out);
  return right;
}

}  // namespace bj::benchmarks
