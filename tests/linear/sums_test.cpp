// The step that adds constraints up: what the kernel accepts, and how it is stored and written.

#include <map>

#include "library/formula/encoding.h"
#include "library/kernel/derivation/proof_fault.h"
#include "library/kernel/derivation/sum_checker.h"
#include "library/kernel/lemma_maker.h"
#include "skeleton/records.h"
#include "tests/linear/linear_solving.h"

namespace bj::testing {
namespace {

/// Two of three must be true, and at most one is.
constexpr const char* small_sum = R"({"format":"ben-jose-proof","version":2,"formula":{
 "clauses":[[1,2],[1,3],[2,3],[-1,-2],[-1,-3],[-2,-3]],
 "expressions":[[[1,1],[1,2],[1,3]],[[1,-1],[1,-2],[1,-3]]],
 "definitions":[{"variable":7,"expression":0,"at_least":2},{"variable":8,"expression":1,"at_least":2}],
 "steps":[{"clause":[-7,-8],"sum":[[1,7],[1,8]]},[1],[]]}})";

std::string fault_after(const std::string& from, const std::string& to) {
  std::string proof = small_sum;
  REQUIRE(proof.find(from) != std::string::npos);
  proof.replace(proof.find(from), from.size(), to);
  const check_result checked =
      check_text(formula_of({{1, 2}, {1, 3}, {2, 3}, {-1, -2}, {-1, -3}, {-2, -3}}), proof);
  return checked.verified ? "verified" : checked.message;
}

bool holds_under(const arithmetic& counting, quanton literal, variable num_vars,
                 std::uint32_t values) {
  const auto is_true = [&](quanton own) {
    return ((values >> own.var() & 1) != 0) != own.negative();
  };
  if (literal.var() < num_vars) return is_true(literal);
  const arithmetic::definition& meaning = counting.definitions[literal.var() - num_vars];
  std::uint32_t total = 0;
  for (const term& each : counting.expressions[meaning.expression])
    total += is_true(each.literal) ? each.weight : 0;
  return (meaning.is_parity ? (total + meaning.bound) % 2 == 0 : total >= meaning.bound) !=
         literal.negative();
}

arithmetic random_arithmetic(variable num_vars, random_source& random) {
  arithmetic counting;
  for (int count = 0; count < 2; ++count) {
    expression& terms = counting.expressions.emplace_back(1 + random.below(3));
    for (term& each : terms) each = {1 + random.below(2), {random.below(num_vars), random.coin()}};
  }
  for (variable at = 0; at < 4; ++at)
    counting.definitions.push_back(
        {num_vars + at, random.below(2), random.below(4), random.below(5) == 0});
  arithmetic::sum& step = counting.sums.emplace_back();
  step.modulus = std::array{0U, 0U, 2U, 3U}[random.below(4)];
  step.facts.resize(1 + random.below(4));
  for (term& fact : step.facts)
    fact = {random.below(3), {random.below(num_vars + 4), random.coin()}};
  return counting;
}

}  // namespace

TEST_CASE(
    "a sum is accepted only if no assignment makes its facts true, and then has a DRAT proof") {
  constexpr variable num_vars = 3;
  random_source random(1);
  std::map<std::uint32_t, int> accepted;
  for (int round = 0; round < 1000 * linear_rounds; ++round) {
    const arithmetic counting = random_arithmetic(num_vars, random);
    const arithmetic::sum& step = counting.sums[0];
    watchdog guard;
    try {
      proofs::sum_checker(counting, num_vars + 4, {}, guard).check(step);
    } catch (const proofs::proof_fault&) {
      continue;
    }
    CAPTURE(round);
    for (std::uint32_t values = 0; values < 1U << num_vars; ++values) {
      REQUIRE(!std::ranges::all_of(step.facts, [&](const term& fact) {
        return holds_under(counting, fact.literal, num_vars, values);
      }));
    }
    if (++accepted[step.modulus] > linear_rounds) continue;
    const cnf formula = formula_of({{1, 2}, {1, -2}, {-1, 3}, {-1, -3}});
    proof_graph proof;
    for (const term& fact : step.facts) proof.top.steps.push(~fact.literal);
    proof.top.steps.close();
    proof.top.steps.add({quanton(0, false)});
    proof.top.steps.close();
    proof.top.counting = counting;
    require_written_proofs(formula, proof);
  }
  CHECK(accepted.size() == 3);
}

TEST_CASE("each fault in a JSON proof's arithmetic is named") {
  CHECK(fault_after("[1],", "[1],") == "verified");
  const std::vector<std::array<std::string, 3>> faults{
      {R"("at_least":2})", R"("at_least":1})", "the sum is not false"},
      {"[[1,7],[1,8]]", "[[1,7],[0,8]]", "the sum is not false"},
      {"[-7,-8]", "[-7]", "the fact [8] is not true"},
      {R"("variable":8)", R"("variable":7)", "defined twice"},
      {R"("variable":8)", R"("variable":3)", "a clause has a variable that is defined"},
      {"[1,-3]", "[1,-7]", "an expression has a variable that is defined"},
      {R"("expression":1)", R"("expression":2)", "no expression 2"},
      {R"("at_least":2})", R"("parity":0})", "only modulo 2"},
      {"[1,8]]", R"([1,8]],"modulus":3)", "no equation"},
      {",[1,8]]", R"(],"modulus":3)", "half of an equation"},
      {R"("at_least":2})", R"("at_least":2,"parity":0})", "cannot go with"},
      {R"("sum")", R"("lemma":0,"sum")", "cannot go with"},
      {R"(,"at_least":2})", "}", R"("at_least" is missing)"},
      {"[1,7]", "[1]", "a weight and a literal"},
      {"[1,7]", "[1,7,7]", "a weight and a literal"},
      {"[1,7]", "[-1,7]", "a whole number"},
      {R"("variable":8)", R"("variable":-8)", "a variable"}};
  for (const auto& [from, to, message] : faults) {
    CAPTURE(to);
    CHECK_THAT(fault_after(from, to), Catch::Contains(message));
  }
}

TEST_CASE("a sum that would overflow is refused, and not wrapped round") {
  constexpr std::uint32_t huge = ~0U;
  const arithmetic counting{
      {{{huge, {0, false}}}}, {{1, 0, huge}}, {{0, 0, {{huge, {1, false}}, {huge, {1, true}}}}}};
  watchdog guard;
  CHECK_THROWS_WITH(proofs::sum_checker(counting, 2, {}, guard).check(counting.sums[0]),
                    Catch::Contains("too large"));
}

TEST_CASE("a derivation with sums is stored unasked, and gives a later run its proof in one lap") {
  const scratch_folder root;
  skeleton_options place;
  place.root = root.path();
  const auto solve = [&](std::uint64_t seed) {
    skeleton store(place);
    const cnf plain = generate::make_formula("capacity", {31, 2, 10, 6, 3}, {.plain = true});
    random_source random(seed);
    solve_options options = adding_first();
    options.want_proof = seed > 1;
    return solve_checked(generate::disguise(plain, random), store, options);
  };
  CHECK(solve(1).counters.linear.sums == 1);
  const solved second = solve(2);
  const auto& [proved, steps] = second.result.proof.value().lemmas.at(0);
  REQUIRE(!steps->counting.sums.empty());
  const std::string record = encode_derivation(proved->name, *steps);
  CHECK(*decode_derivation(proved->name, proved->clauses.num_vars(), record) == *steps);
  CHECK(decode_derivation(proved->name, proved->clauses.num_vars() + 1, record) == nullptr);
  CHECK(second.counters.laps() == 1);
  CHECK(second.counters.linear_work == 0);
}

TEST_CASE("a stored lemma that is too hard to derive again gives way to the formula's own proof") {
  const cnf hard = generate::make_formula("random-3sat", {400, 2000});
  cnf formula = hard;
  for (const clause_view clause : formula_of({{401, 402}, {401, -402}, {-401, 402}, {-401, -402}}))
    formula.add(clause);
  skeleton store({});
  const solve_options options = with_evidence();
  watchdog guard;
  solve_counters counters;
  proposal use{lemma_maker::unchecked({sha256(encode(hard)), hard, {}}), identity(hard.num_vars())};
  store.save(use.used, nullptr);
  premises needs = use_check(formula, guard).check(use, {}).value();
  worker(formula, options, store, guard, counters)
      .keeper()
      .keep(engine::report{.refuted = checked_use{std::move(use), std::move(needs)}}, 1);

  const solved made = solve_checked(formula, store, options, 1'000'000'000);
  CHECK(made.counters.training.equal.hits == 1);
  CHECK(made.result.answer == verdict::unsatisfiable);
  CHECK(made.result.core.size() == 4);
}

}  // namespace bj::testing
