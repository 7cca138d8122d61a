#include "programs/generate/disguise.h"

#include <utility>

#include "library/formula/substitution.h"
#include "programs/generate/formula_builder.h"

namespace bj::generate {
namespace {

/// Long enough that a random clause seldom propagates.
constexpr std::size_t dirt_clause_length = 10;
constexpr std::size_t clauses_per_gate = 3;

}  // namespace

cnf disguise(const cnf& formula, random_source& random) {
  substitution renaming;
  for (const variable name : random_order(formula.num_vars(), random)) {
    renaming.emplace_back(name, random.coin());
  }
  cnf result(formula.num_vars());
  result.reserve(formula.size(), formula.num_literals());
  literal_list clause;
  for (const clause_index index : random_order(formula.size(), random)) {
    clause.clear();
    for (const quanton literal : formula[index]) clause.push_back(image(renaming, literal));
    random.shuffle(clause);
    result.add(clause);
  }
  return result;
}

cnf add_dirt(cnf formula, std::uint32_t percent, random_source& random) {
  const std::size_t half = std::size_t{formula.size()} * percent / 200;
  if (half == 0 || formula.num_vars() < 2) return formula;
  require_room(static_cast<double>(half) * dirt_clause_length);
  formula_builder out(random, std::move(formula));
  const literal_list original = out.variables();
  for (std::size_t gate = 0; gate < half / clauses_per_gate; ++gate) {
    const literal_list inputs = out.sample_with_signs(original, 2);
    out.and_gate(inputs[0], inputs[1]);
  }
  for (std::size_t clause = 0; clause < half; ++clause) {
    out.add(out.sample_with_signs(original, dirt_clause_length));
  }
  return out.take();
}

}  // namespace bj::generate
