// Projected and weighted counts, from DIMACS text, against brute force in GMP's fractions.

#include <gmpxx.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <set>

#include "library/formula/canon_cnf.h"
#include "library/io/dimacs_writer.h"
#include "library/kernel/model_check.h"
#include "library/models/list_models.h"
#include "library/models/walking_counter.h"
#include "tests/formula/reading.h"
#include "tests/procedures/formulas.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {
namespace {

/// The exact value of "-0.25" or "1/3".
mpq_class value_of(std::string text) {
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text.erase(point, 1);
    text += "/1" + std::string(text.size() - point, '0');
  }
  mpq_class value(text, 10);
  value.canonicalize();
  return value;
}

struct question {
  cnf formula;
  /// Empty without a projection.
  std::vector<bool> shown;
  /// By literal code. Empty without weights.
  std::vector<std::string> weights;

  bool shows(variable var) const { return shown.empty() || shown[var]; }

  std::string text() const {
    std::string lines = to_dimacs(formula) + (shown.empty() ? "" : "c p show 0\n");
    for (variable var = 0; var < formula.num_vars(); ++var) {
      const std::string name = std::to_string(var + 1);
      if (!shown.empty() && shown[var]) lines += "c ind " + name + " 0\n";
      if (weights.empty()) continue;
      lines += "c p weight " + name + ' ' + weights[quanton(var, false).code()] + " 0\n";
      lines += "c p weight -" + name + ' ' + weights[quanton(var, true).code()] + " 0\n";
    }
    return lines;
  }
  instance read() const { return read_text(text(), {.directives = true, .limits = {}}); }

  /// The shown literals of each model.
  std::set<std::vector<long>> by_brute_force() const {
    std::set<std::vector<long>> projections;
    model values(formula.num_vars());
    for (std::uint32_t bits = 0; bits >> values.size() == 0; ++bits) {
      for (variable var = 0; var < values.size(); ++var) values[var] = (bits >> var & 1) != 0;
      if (!satisfies(values, formula)) continue;
      std::vector<long> literals;
      for (variable var = 0; var < values.size(); ++var) {
        if (shows(var)) literals.push_back(values[var] ? var + 1L : -1L - var);
      }
      projections.insert(literals);
    }
    return projections;
  }

  mpq_class weight_of(const std::set<std::vector<long>>& projections) const {
    std::vector<mpq_class> exact;
    exact.reserve(weights.size());
    for (const std::string& weight : weights) exact.push_back(value_of(weight));
    mpq_class sum;
    for (const std::vector<long>& literals : projections) {
      mpq_class product = 1;
      for (const long literal : exact.empty() ? std::vector<long>() : literals) {
        product *= exact[quanton::from_dimacs(literal).code()];
      }
      sum += product;
    }
    return sum;
  }

  question renamed(random_source& random) const {
    substitution map = identity(formula.num_vars());
    random.shuffle(map);
    for (quanton& literal : map) literal = literal ^ random.coin();
    watchdog guard;
    question copy{sorted_form(formula, map, formula.num_vars(), guard), shown, weights};
    for (std::uint32_t code = 0; code < formula.num_codes(); ++code) {
      const quanton from = quanton::from_code(code);
      if (!shown.empty()) copy.shown[image(map, from).var()] = shown[from.var()];
      if (!weights.empty()) copy.weights[image(map, from).code()] = weights[code];
    }
    return copy;
  }
};

/// Few kinds of weights, and often on few variables, so that symmetries survive and questions about
/// one formula differ by little.
question random_question(cnf formula, random_source& random) {
  const std::vector<std::string> choices = {"0.25", "0.75", "3", "1/3", "2/7", "-1", "0", "-0.1"};
  question asked{std::move(formula), {}, {}};
  const std::uint32_t rarity = 2 + random.below(8);
  const bool mostly_shown = random.coin();
  if (random.below(3) != 0) {
    for (variable var = 0; var < asked.formula.num_vars(); ++var) {
      asked.shown.push_back((random.below(rarity) != 0) == mostly_shown);
    }
  }
  if (random.below(3) != 0) {
    const std::uint32_t kinds = 1 + random.below(choices.size());
    const bool uniform = random.coin();
    for (std::uint32_t code = 0; code < asked.formula.num_codes(); ++code) {
      const std::string usual = uniform ? choices[code % 2] : "1";
      asked.weights.push_back(random.below(2UL * rarity) == 0 ? choices[random.below(kinds)]
                                                              : usual);
    }
  }
  return asked;
}

counting_result answer_to(const instance& problem, skeleton& store, counting_counters& counters,
                          bool walk = false) {
  watchdog guard;
  return count_models(problem, {}, {.walk = walk}, store, guard, counters);
}

model_count count_of(const std::string& text) {
  skeleton store({});
  counting_counters counters;
  return answer_to(read_text(text, {.directives = true, .limits = {}}), store, counters).count;
}

/// In turns as short as can be.
mpq_class count_by_walking(const instance& problem) {
  watchdog guard;
  counting_counters counters;
  const weighting weights(problem, guard);
  const search_help none;
  walking_counter walker(problem.clauses, weights, none, guard, counters);
  for (ticks turn = 1; !walker.run(turn);) turn = 1 + turn * 7 % 50;
  return value_of(write_count(walker.sum(), weights.outside(), "", guard).exact());
}

std::set<std::vector<long>> listing_of(const instance& problem) {
  std::set<std::vector<long>> projections;
  watchdog guard;
  const auto keep = [&](const listed_model& found) {
    std::vector<long> literals;
    found.each_literal([&](long literal) { literals.push_back(literal); });
    return projections.insert(literals).second;
  };
  REQUIRE(list_models(problem, {}, keep, guard).end == listing_end::complete);
  return projections;
}

}  // namespace

TEST_CASE("projected and weighted counts match brute force over one skeleton, renamed too") {
  random_source random(1);
  const scratch_folder root;
  std::optional<skeleton> store;
  counting_counters counters;
  counting_counters of_copies;
  cnf formula;
  for (int round = 0; round < scaled(4000); ++round) {
    if (round % 100 == 0) {
      skeleton_options options;
      options.root = root.path();
      store.emplace(options);
    }
    // Each formula is asked several questions, which must not be mixed up.
    if (round % 40 == 0) {
      formula = round % 80 == 0 ? seating_formula(3, 3 + random.below(2), {random.coin(), false})
                                : seating_formula(1, 9, {true, false});
    } else if (round % 4 == 0 && round % 40 > 8) {
      const variable vars = 1 + random.below(11);
      formula = random_formula(random, vars, random.below(3UL * vars), 1 + random.below(3), 3);
    }
    const question asked = random_question(formula, random);
    const std::set<std::vector<long>> projections = asked.by_brute_force();
    const mpq_class expected = asked.weight_of(projections);
    CAPTURE(round, asked.text());
    const instance problem = asked.read();
    const counting_result counted = answer_to(problem, store.value(), counters);
    REQUIRE(value_of(counted.count.exact()) == expected);
    REQUIRE(counted.satisfiable == !projections.empty());
    REQUIRE(
        value_of(answer_to(asked.renamed(random).read(), store.value(), of_copies).count.exact()) ==
        expected);
    REQUIRE(count_by_walking(problem) == expected);
    if (round % 4 == 0) REQUIRE(listing_of(problem) == projections);
  }
  CHECK(counters.saved > scaled(1000));
  CHECK(of_copies.finds > scaled(1000));
}

TEST_CASE("beyond brute force, counting, walking and the oracle agree on projections") {
  random_source random(2);
  skeleton store({});
  counting_counters counters;
  for (int round = 0; round < 60; ++round) {
    const cnf formula = round % 3 == 0 ? seating_formula(5, 6, {true, false})
                                       : random_exact_formula(random, 70, 250 + random.below(50));
    question asked = random_question(formula, random);
    asked.shown.assign(formula.num_vars(), false);
    for (variable var = 0; var < 6; ++var) asked.shown[var] = true;
    std::set<std::vector<long>> projections;
    for (std::uint32_t bits = 0; bits < 64; ++bits) {
      cnf fixed = formula;
      std::vector<long> literals;
      for (variable var = 0; var < 6; ++var) {
        literals.push_back((bits >> var & 1) != 0 ? var + 1L : -1L - var);
        fixed.add({quanton::from_dimacs(literals.back())});
      }
      if (oracle(fixed) == verdict::satisfiable) projections.insert(literals);
    }
    CAPTURE(round);
    REQUIRE(listing_of(asked.read()) == projections);
    REQUIRE(value_of(answer_to(asked.read(), store, counters).count.exact()) ==
            asked.weight_of(projections));
    // Half of the variables are too many for the oracle.
    for (variable var = 6; var < formula.num_vars(); var += 2) asked.shown[var] = true;
    REQUIRE(value_of(answer_to(asked.read(), store, counters, round % 2 == 0).count.exact()) ==
            count_by_walking(asked.read()));
  }
  CHECK(counters.refuted > 50);
}

TEST_CASE("a projection to a few variables takes a few searches, however many models there are") {
  random_source random(3);
  question asked{random_exact_formula(random, 2000, 6000), std::vector<bool>(2000), {}};
  std::fill_n(asked.shown.begin(), 4, true);
  skeleton store({});
  watchdog guard(
      [&] { return guard.spent() > 100'000'000 ? stop_reason::time : stop_reason::none; });
  counting_counters counters;
  const bool walk = GENERATE(false, true);
  CHECK(count_models(asked.read(), {}, {.walk = walk}, store, guard, counters).count.decimal ==
        "16");
  CHECK(listing_of(asked.read()).size() == 16);
}

TEST_CASE("a count is written in full, or rounded beside its fraction") {
  const auto weighing = [](const std::string& weight, const std::string& variables = "1") {
    return count_of("p cnf " + variables + " 1\n1 0\nc p weight -1 1 0\nc p weight 1 " + weight +
                    " 0");
  };
  for (const char* const same : {"0.625", "-0.001", "1200", "-7", "0", "12.5"}) {
    CHECK(weighing(same).exact() == same);
  }
  CHECK(weighing("3/6").exact() == "0.5");
  CHECK(weighing("1e-30").decimal == "0." + std::string(29, '0') + "1");
  CHECK(weighing("1e-4000").log10 == -4000);
  CHECK(weighing("-0.625").log10 == Approx(std::log10(0.625)).epsilon(1e-15));
  CHECK(weighing("0").log10 == -HUGE_VAL);
  CHECK(weighing("-20/30").exact() == "-2/3");
  CHECK(weighing("-20/30").decimal == "-0." + std::string(40, '6') + "7");
  CHECK(weighing("0.5", "2000000001").decimal == "0.5*2^2000000000");
  CHECK(weighing("0.5", "2000000001").log10 == Approx(1'999'999'999 * std::log10(2)));
}

}  // namespace bj::testing
