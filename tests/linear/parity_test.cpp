// Equations: elimination, what it hands to the brain, and the search in which they propagate.

#include <map>

#include "library/linear/combining/elimination.h"
#include "tests/linear/linear_solving.h"

namespace bj::testing {
namespace {

enum class xor_style : std::uint8_t { direct, chain, and_gates };

void add_parity(generate::formula_builder& out, const generate::literal_list& literals, bool odd,
                xor_style style) {
  if (style == xor_style::direct) return out.parity(literals, odd);
  quanton total = literals[0];
  for (const quanton next : std::span(literals).subspan(1)) {
    total = style == xor_style::chain
                ? out.xor_gate(total, next)
                : out.or_gate(out.and_gate(total, ~next), out.and_gate(~total, next));
  }
  out.add({total ^ !odd});
}

/// Random equations of four variables, and other clauses of three.
cnf equations_formula(variable vars, int equations, int others, xor_style style,
                      random_source& random) {
  generate::formula_builder out(random);
  const generate::literal_list pool = out.fresh(vars);
  for (int count = 0; count < equations; ++count)
    add_parity(out, out.sample(pool, 4), random.coin(), style);
  for (int count = 0; count < others; ++count) out.add(out.sample_with_signs(pool, 3));
  return generate::disguise(out.take(), random);
}

/// Whether so many of each equation, and one of each literal, leave no variable and a number that
/// is not 0.
bool is_false_sum(const linear::congruences& system, const std::vector<linear::multiple>& taken,
                  clause_view literals) {
  const long modulus = system.modulus;
  std::map<variable, long> coefficients;
  long constant = 0;
  const auto add = [&](clause_view counted, long count, long times) {
    constant -= times * count;
    for (const quanton literal : counted) {
      coefficients[literal.var()] += literal.negative() ? -times : times;
      constant += literal.negative() ? times : 0;
    }
  };
  add(literals, std::ssize(literals), 1);
  for (const linear::multiple& each : taken)
    add(system.counted.clauses[each.row], system.counts[each.row], each.times);
  return constant % modulus != 0 && std::ranges::all_of(coefficients, [&](const auto& each) {
           return each.second % modulus == 0;
         });
}

}  // namespace

TEST_CASE("elimination gives either solutions or a false sum, modulo each prime") {
  random_source random(1);
  std::map<bool, int> solvable;
  int refuted_literals = 0;
  for (int round = 0; round < 10 * linear_rounds; ++round) {
    CAPTURE(round);
    generate::formula_builder out(random);
    const generate::literal_list pool = out.fresh(3 + random.below(round % 10 == 0 ? 300 : 20));
    linear::congruences system{std::array{2U, 3U, 5U, 7U}[round % 4], {}, {}};
    for (std::size_t left = pool.size() - 2 + random.below(4); left > 0; --left) {
      out.add(out.sample_with_signs(pool, 2 + random.below(5)));
      system.counts.push_back(random.below(9));
    }
    system.counted.clauses = out.take();
    watchdog guard;
    linear::elimination solver(system, guard);
    const auto sum = solver.run();
    ++solvable[!sum];
    if (sum) {
      REQUIRE(is_false_sum(system, *sum, {}));
      continue;
    }
    const linear::packed_matrix values = solver.solutions(3, random);
    for (clause_index index = 0; index < system.counts.size(); ++index) {
      std::uint32_t total = 0;
      for (const quanton literal : system.counted.clauses[index]) {
        total += literal.negative() ? system.modulus + 1 - values.get(literal.var(), 2)
                                    : values.get(literal.var(), 2);
      }
      REQUIRE(total % system.modulus == system.counts[index] % system.modulus);
    }
    for (const quanton literal : pool) {
      const auto against = solver.refute({&literal, 1}, 1);
      if (against) REQUIRE(is_false_sum(system, *against, {&literal, 1}));
      refuted_literals += against ? 1 : 0;
    }
  }
  CHECK(std::min({solvable[true], solvable[false], refuted_literals}) > linear_rounds);
}

TEST_CASE("XOR systems are refuted or solved by elimination, however they are written") {
  for (const xor_style style : {xor_style::direct, xor_style::chain, xor_style::and_gates}) {
    CAPTURE(style);
    random_source random(5);
    const cnf formula = equations_formula(60, 80, 0, style, random);
    CHECK_THAT(answer_by_adding(formula, verdict::unsatisfiable).arguments.at(0),
               Catch::EndsWith("XOR constraints add up to 0 = 1, modulo 2"));
    require_written_proofs(formula, solve_by_adding(formula).result.proof.value());
    answer_by_adding(equations_formula(60, 40, 0, style, random), verdict::satisfiable);
  }
}

TEST_CASE("exact counts add up modulo 2, 3 and 5") {
  for (const long part : {2, 3, 5}) {
    const cnf formula = generate::make_formula("counting", {7, part});
    CHECK_THAT(answer_by_adding(formula, verdict::unsatisfiable).arguments.at(0),
               Catch::Contains("exact counts add up to 0 = 1"));
    require_written_proofs(formula, solve_by_adding(formula).result.proof.value());
  }
}

TEST_CASE("parities among other clauses agree with the oracle, with and without their search") {
  random_source random(6);
  std::map<verdict, int> answers;
  linear_counters total;
  std::uint64_t imported = 0;
  for (int round = 0; round < 4 * linear_rounds; ++round) {
    CAPTURE(round);
    const variable vars = 16 + random.below(16);
    const int equations = static_cast<int>(vars - 2 - random.below(8));
    cnf formula = equations_formula(vars, equations, 5 * static_cast<int>(vars - equations),
                                    static_cast<xor_style>(round % 3), random);
    if (random.coin()) formula = with_clause_dropped(formula, random);
    solve_options options = adding_first();
    options.linear.choices = round % 4 == 0;
    options.linear.parity_search = round % 2 == 1;
    const solved made = solve_by_adding(formula, options);
    REQUIRE(made.result.answer == oracle(formula));
    ++answers[made.result.answer];
    total.reasons += made.counters.linear.reasons;
    total.facts += made.counters.linear.facts;
    imported += made.counters.deducing.imported;
    if (round < 2 * linear_rounds && made.result.proof)
      require_written_proofs(formula, *made.result.proof);
  }
  CHECK(std::min(answers[verdict::satisfiable], answers[verdict::unsatisfiable]) > 0);
  CHECK(std::min({total.reasons, total.facts, imported}) > 0);
}

TEST_CASE("the search with a matrix refutes what no single sum does") {
  random_source random(7);
  const cnf formula = equations_formula(80, 66, 150, xor_style::direct, random);
  solve_options options = adding_first();
  options.linear.choices = false;
  const solved made = solve_by_adding(formula, options);
  REQUIRE(made.result.answer == verdict::unsatisfiable);
  CHECK_THAT(made.counters.linear.arguments.at(0), Catch::StartsWith("a search refutes"));
}

}  // namespace bj::testing
