#include "tests/sequences/formula_maker.h"

#include "programs/generate/disguise.h"
#include "programs/generate/families.h"
#include "tests/support/oracle.h"
#include "tests/support/symmetric_formulas.h"

namespace bj::sequences {
namespace {

cnf family_member(random_source& random) {
  const long size = 2 + random.below(4);
  const std::vector<std::pair<const char*, std::vector<long>>> members = {
      {"php", {size}},
      {"php", {size + 1}},
      {"functional-php", {size}},
      {"dirty-php", {size, 5}},
      {"guarded-php", {3, 2}},
      {"pigeons", {size, size}},
      {"ladder-pigeons", {size + 1, size}},
      {"counting", {size + 3, 2}},
      {"tseitin", {size + 3}},
      {"ramsey", {3, 3, size + 2}},
      {"miter", {2 + size % 2}},
      {"random-3sat", {20 * size, 88 * size}},
  };
  const auto& [name, sizes] = members[random.below(members.size())];
  return generate::make_formula(name, sizes, {.seed = random.next(), .plain = random.coin()});
}

cnf hard_formula(random_source& random) {
  const generate::options how{.seed = random.next()};
  if (random.coin()) return generate::make_formula("random-3sat", {90, 410}, how);
  if (random.coin()) return generate::make_formula("php", {7}, how);
  return generate::make_formula("tseitin", {8 + random.below(3)}, how);
}

cnf fresh_formula(random_source& random) {
  const variable vars = 1 + random.below(12);
  switch (random.below(8)) {
    case 0:
      // It may have no clause, or an empty one.
      return testing::random_formula(random, 1 + vars / 4, random.below(6), 0, 3);
    case 1:
      return testing::random_formula(random, vars, random.below(4 * std::size_t{vars}), 1, 4);
    case 2:
      return testing::random_formula(random, vars, 7 * vars, 3, 3);
    case 3:
    case 4:
      return testing::random_symmetric_formula(random);
    default:
      return family_member(random);
  }
}

cnf relative_of(const cnf& formula, random_source& random) {
  if (formula.empty()) return formula;
  switch (random.below(6)) {
    case 0:
      return formula;
    case 1:
      return testing::near_miss(formula, random);
    case 2:
      return generate::disguise(testing::near_miss(formula, random), random);
    case 3:
      return generate::disguise(testing::with_noise(formula, 1 + random.below(6), random), random);
    default:
      return generate::disguise(formula, random);
  }
}

}  // namespace

clause_list formula_maker::draw(random_source& random, bool hard) {
  if (hard) {
    earlier_.push_back(hard_formula(random));
  } else if (earlier_.empty() || random.coin()) {
    earlier_.push_back(fresh_formula(random));
  } else {
    earlier_.push_back(relative_of(earlier_[random.below(earlier_.size())], random));
  }
  // Gaps make the user's numbers differ from the solver's.
  const long stride = random.below(6) == 0 ? 2 + random.below(6) : 1;
  clause_list clauses;
  for (const clause_view clause : earlier_.back()) {
    number_list& numbers = clauses.emplace_back();
    for (const quanton literal : clause) numbers.push_back(stride * literal.dimacs());
  }
  return clauses;
}

}  // namespace bj::sequences
