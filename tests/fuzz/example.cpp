#include "tests/fuzz/example.h"

#include <numeric>

#include "library/formula/assertion.h"
#include "library/formula/encoding.h"
#include "library/kernel/lemma_maker.h"
#include "programs/generate/families.h"
#include "tests/support/oracle.h"

namespace bj::fuzz {
namespace {

instance instance_of(const cnf& clauses) {
  instance input{clauses, std::vector<long>(clauses.num_vars()), clauses.num_vars()};
  std::iota(input.names.begin(), input.names.end(), 1);
  return input;
}

proof_graph with_sums(proof_graph proof, variable num_vars) {
  const quanton reached(num_vars, false);
  const quanton passed(num_vars + 1, false);
  const quanton odd(num_vars + 2, false);
  derivation& top = proof.top;
  const cnf later = std::exchange(top.steps, {});
  top.steps.add({reached, ~passed});
  top.steps.add({~reached, passed, odd});
  for (const clause_view clause : later) top.steps.add(clause);
  for (derivation::use& each : top.uses) each.step += 2;
  top.counting.add_expression(identity(3));
  top.counting.definitions = {{reached.var(), 0, 1}, {passed.var(), 0, 2}, {odd.var(), 0, 1, true}};
  top.counting.sums = {{0, 0, {{1, ~reached}, {1, passed}}},
                       {1, 2, {{1, reached}, {0, ~passed}, {1, ~odd}}}};
  return proof;
}

example make_example() {
  const cnf pigeons = generate::make_formula("php", {2}, {.plain = true});
  const variable copy_size = pigeons.num_vars();
  const quanton choice(2 * copy_size, false);
  substitution swap_copies;
  for (variable var = 0; var < choice.var(); ++var) {
    swap_copies.emplace_back((var + copy_size) % choice.var(), false);
  }
  swap_copies.push_back(~choice);

  cnf formula;
  cnf near_miss;
  for (const substitution& map : {identity(choice.var() + 1), swap_copies}) {
    for (const clause_view clause : pigeons) {
      near_miss = formula;
      for (const quanton literal : clause) formula.push(image(map, literal));
      formula.add({image(map, choice)});
    }
  }
  near_miss.add({choice, ~choice});
  BJ_REQUIRE(testing::oracle(near_miss) == verdict::satisfiable);

  const lemma_ref proved = lemma_of(pigeons);
  auto lemma_steps = std::make_shared<derivation>();
  lemma_steps->steps = testing::formula_of({{-1}, {}});
  proof_graph proof;
  proof.lemmas.push_back({proved, lemma_steps});
  proof.top.steps = testing::formula_of({{choice.dimacs()}, {}});
  proof.top.maps = {identity(copy_size), swap_copies};
  proof.top.uses = {{0, proved->name, {0}}, {1, proved->name, {0, 1}}};
  return {instance_of(formula), instance_of(near_miss), proof,
          with_sums(proof, formula.num_vars())};
}

}  // namespace

const example& the_example() {
  static const example made = make_example();
  return made;
}

lemma_ref lemma_of(const cnf& clauses) {
  return lemma_maker::unchecked({sha256(encode(clauses)), clauses, {}});
}

}  // namespace bj::fuzz
