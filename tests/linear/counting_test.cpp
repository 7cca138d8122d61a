// Limits and demands: their recovery, their proofs, and the arguments that they make.

#include <map>

#include "library/linear/proving/by_counters.h"
#include "tests/linear/linear_solving.h"

namespace bj::testing {
namespace {

using generate::formula_builder;
using generate::limit_encoding;
using generate::literal_list;
using generate::literal_table;

cnf capacity_formula(long tasks, long need, long machines, long room, limit_encoding encoding,
                     const generate::options& how = {}) {
  return generate::make_formula("capacity",
                                {tasks, need, machines, room, static_cast<long>(encoding)}, how);
}

/// Each of `days` has two shifts that need two people. One works at most one shift a day.
cnf week_formula(long people, long days, const std::vector<long>& most, limit_encoding encoding) {
  random_source random(days);
  formula_builder out(random);
  const literal_table works = out.fresh(people, 2 * days);
  for (long shift = 0; shift < 2 * days; ++shift)
    at_least(out, generate::column_of(works, shift), 2, encoding);
  for (long person = 0; person < people; ++person) {
    for (long day = 0; day < days; ++day)
      out.at_most_one({works[person][2 * day], works[person][2 * day + 1]});
    at_most(out, works[person], most[person], encoding);
  }
  return generate::disguise(out.take(), random);
}

/// A switch for each of the formulas, of which one must be on.
cnf one_of(const std::vector<cnf>& cases) {
  cnf all;
  literal_list switches;
  for (const cnf& each : cases) {
    const quanton on = switches.emplace_back(all.new_variable(), false);
    substitution moved;
    for (variable var = 0; var < each.num_vars(); ++var)
      moved.emplace_back(all.new_variable(), false);
    for (const clause_view clause : each) {
      all.push(~on);
      add_renamed(all, clause, moved);
    }
  }
  all.add(switches);
  return all;
}

}  // namespace

TEST_CASE("each encoding of the generator allows just the counts that it should") {
  for (const limit_encoding encoding : all_encodings) {
    for (long most = 0; most <= 9; ++most) {
      random_source random(most);
      formula_builder out(random);
      literal_list inputs = out.fresh(9);
      at_most(out, inputs, most, encoding);
      for (const long count : {most, most + 1}) {
        CAPTURE(encoding, most, count);
        random.shuffle(inputs);
        if (count <= 9)
          CHECK((oracle(out.formula(), clause_view(inputs).first(count)) == verdict::satisfiable) ==
                (count == most));
      }
    }
  }
}

TEST_CASE("one task too many is refuted by one sum, and one fewer fits, in each encoding") {
  for (const limit_encoding encoding : all_encodings) {
    for (const std::uint32_t dirt : {0, 20}) {
      CAPTURE(encoding, dirt);
      const long room = encoding == limit_encoding::direct ? 2 : 4;
      const generate::options how{.dirt_percent = dirt};
      const linear_counters counted = answer_by_adding(
          capacity_formula(7 * room + 1, 1, 7, room, encoding, how), verdict::unsatisfiable);
      CHECK(counted.arguments == std::vector{"these " + std::to_string(7 * room + 1) +
                                             " clauses need more than those 7 limits of " +
                                             std::to_string(room) + " allow"});
      answer_by_adding(capacity_formula(7 * room, 1, 7, room, encoding, how), verdict::satisfiable);
    }
  }
}

TEST_CASE("demands that are encoded too are found, with no clause to say which are the inputs") {
  for (const limit_encoding encoding : std::span(all_encodings).subspan(1)) {
    CAPTURE(encoding);
    const linear_counters counted =
        answer_by_adding(capacity_formula(17, 2, 8, 4, encoding), verdict::unsatisfiable);
    CHECK(counted.cases == 0);
  }
}

TEST_CASE("a limit for each day counts where the limit for the week is too loose") {
  // Two people can work only five shifts, though each may have nine.
  const cnf formula = week_formula(5, 5, {9, 9, 3, 3, 3}, limit_encoding::totalizer);
  CHECK(answer_by_adding(formula, verdict::unsatisfiable).cases == 0);
  CHECK(solve_by_adding(week_formula(5, 5, {9, 9, 3, 3, 4}, limit_encoding::totalizer))
            .result.answer == verdict::satisfiable);
}

TEST_CASE("it counts under choices, and joins the cases into one lemma") {
  const cnf counter = capacity_formula(13, 1, 6, 2, limit_encoding::counter);
  const cnf network = capacity_formula(13, 1, 6, 2, limit_encoding::network);
  const cnf formula = one_of({counter, network});
  const solved made = solve_by_adding(formula);
  REQUIRE(made.result.answer == verdict::unsatisfiable);
  CHECK(made.counters.deducing_work == 0);
  CHECK(made.counters.linear.arguments.back() == "all 2 cases are refuted");
  require_written_proofs(formula, made.result.proof.value());
  const cnf roomy = capacity_formula(12, 1, 6, 2, limit_encoding::counter);
  CHECK(solve_by_adding(one_of({network, roomy})).result.answer == verdict::satisfiable);
}

TEST_CASE("near misses, also with a clause dropped, agree with the oracle") {
  random_source random(2);
  std::map<verdict, int> answers;
  std::uint64_t sums = 0;
  for (int round = 0; round < 10 * linear_rounds; ++round) {
    const limit_encoding encoding = all_encodings[round % all_encodings.size()];
    const long need = 1 + random.below(2);
    const long room = 2 + random.below(2);
    const long tasks = 3 * room / need + random.below(3) / 2 + random.below(2);
    cnf formula = capacity_formula(tasks, need, 3, room, encoding,
                                   {.seed = random.next(), .dirt_percent = 10 * random.below(2)});
    if (random.below(3) > 0) formula = with_clause_dropped(formula, random);
    CAPTURE(round);
    const solved made = solve_by_adding(formula);
    REQUIRE(made.result.answer == oracle(formula));
    ++answers[made.result.answer];
    sums += made.counters.linear.sums;
    if (round < linear_rounds && made.result.proof)
      require_written_proofs(formula, *made.result.proof);
  }
  CHECK(answers[verdict::satisfiable] > linear_rounds);
  CHECK(answers[verdict::unsatisfiable] > linear_rounds);
  CHECK(sums > linear_rounds);
}

TEST_CASE("an encoded row is proved just if it holds") {
  random_source random(3);
  for (int round = 0; round < 4 * linear_rounds; ++round) {
    CAPTURE(round);
    const std::uint32_t size = 5 + random.below(6);
    const std::uint32_t least = 2 + random.below(size - 3);
    formula_builder out(random);
    at_least(out, out.fresh(size), least, all_encodings[1 + round % 4]);
    const cnf support = round % 3 == 0 ? with_clause_dropped(out.formula(), random) : out.take();
    const std::uint32_t bound = least + random.below(2);
    formula_builder broken(random, support);
    at_most(broken, identity(size), bound - 1, limit_encoding::direct);
    watchdog guard;
    const linear::row claimed{{support, identity(support.num_vars())}, size, bound};
    CHECK(linear::prove_by_counters(claimed, 10'000'000, guard).has_value() ==
          (oracle(broken.formula()) == verdict::unsatisfiable));
  }
}

}  // namespace bj::testing
