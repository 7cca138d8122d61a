#include <gmpxx.h>

#include <gmpxx.h>

#include <cmath>
#include <ctime>
#include <iomanip>
#include <optional>
#include <string>
#include <vector>

#include "benchmarks/procedures/benchmarks.h"
#include "library/kernel/model_check.h"
#include "library/models/count_models.h"
#include "library/procedures/algorithm_c.h"
#include "library/procedures/procedure_a.h"
#include "programs/generate/disguise.h"
#include "tests/procedures/as_printed.h"
#include "tests/procedures/formulas.h"

namespace bj::benchmarks {
namespace {

/// Short runs are repeated for this many seconds, to be well above the clock's grain.
constexpr double shortest_measurement = 0.05;
/// The paper's loops take minutes beyond this many variables.
constexpr variable largest_for_loops = 15;

/// The processor time of one call.
template <class task>
double seconds_for(const task& run) {
  const std::clock_t start = std::clock();
  for (int runs = 1;; ++runs) {
    run();
    const double spent = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    if (spent >= shortest_measurement) return spent / runs;
  }
}

/// Random clauses, four for each variable, that a hidden model satisfies. The model keeps the fixed
/// point from being empty, which would end the work list's run early.
cnf planted_formula(random_source& random, variable vars) {
  const model hidden(vars, true);
  cnf formula(vars);
  while (formula.size() < 4 * vars) {
    const cnf one = testing::random_exact_formula(random, vars, 1);
    if (satisfies(hidden, one)) formula.add(one[0]);
  }
  return generate::disguise(formula, random);
}

/// Exact 3-SAT with a single model, so that every triple loses seven clauses: the most that it can
/// without ending the run.
cnf forced_formula(random_source& random, variable vars) {
  cnf formula(vars);
  for (variable var = 2; var < vars; ++var) {
    for (unsigned signs = 0; signs < 7; ++signs) {
      formula.add(
          {{var - 2, (signs & 1) != 0}, {var - 1, (signs & 2) != 0}, {var, (signs & 4) != 0}});
    }
  }
  return generate::disguise(formula, random);
}

/// Prints two cells and the ratio, or one and two blanks. False if the fixed points differ.
bool time_fixed_point(const cnf& formula, std::ostream& out) {
  watchdog guard;
  std::uint64_t active = 0;
  const double listed = seconds_for([&] {
    algorithm_c table(formula, false, guard);
    table.run();
    active = table.count_active();
  });
  out << " | " << listed;
  if (formula.num_vars() > largest_for_loops) {
    out << " | |";
    return true;
  }
  std::vector<testing::possible_clause> printed;
  const double looped = seconds_for([&] { printed = testing::algorithm_c_as_printed(formula); });
  out << " | " << looped << " | " << std::lround(looped / listed);
  for (const testing::possible_clause& each : printed) active -= each.active ? 1 : 0;
  return active == 0;
}

}  // namespace

void cover_growth(std::ostream& out) {
  out << std::setprecision(2)
      << "| n | sets formed | the paper's bound | full assignments reached | 2^n | seconds |\n"
         "|--:|--:|--:|--:|--:|--:|\n";
  for (const variable vars : {4, 8, 12, 16, 20, 22}) {
    random_source random(vars);
    cnf formula = testing::random_exact_formula(random, vars, 4 * vars);
    // No set covers the empty clause, so every round is run.
    formula.close();
    std::uint64_t sets = 0;
    std::uint64_t full = 0;
    const auto tally = [&](const cover_round& round) {
      if (round.number == 1) sets = full = 0;
      sets += round.sets;
      full += round.set_size == vars ? round.sets : 0;
    };
    watchdog guard;
    const double seconds = seconds_for([&] { run_procedure_a(formula, {{}, tally}, guard); });
    const double bound = std::log2(vars) * std::pow(vars, std::log2(vars) + 3);
    out << "| " << vars << " | " << sets << " | " << bound << " | " << full << " | " << (1U << vars)
        << " | " << seconds << " |" << std::endl;
  }
}

bool triples_growth(std::ostream& out) {
  out << std::setprecision(2)
      << "| n | planted: work list | loops | ratio | forced: work list | loops | ratio |\n"
         "|--:|--:|--:|--:|--:|--:|--:|\n";
  bool same = true;
  for (const variable vars : {8, 10, 12, 15, 40, 64, 128, 256}) {
    random_source random(vars);
    out << "| " << vars;
    same &= time_fixed_point(planted_formula(random, vars), out);
    same &= time_fixed_point(forced_formula(random, vars), out);
    out << " |" << std::endl;
  }
  return same;
}

bool seatings(std::ostream& out) {
  constexpr variable pigeons = 20;
  const std::string expected = mpz_class(mpz_class::factorial(pigeons)).get_str();
  out << std::setprecision(2)
      << "| one hole a pigeon | no hole empty | branches | forms | seconds | trained |\n"
         "|---|---|--:|--:|--:|--:|\n";
  random_source random(1);
  bool right = true;
  for (const bool functional : {false, true}) {
    for (const bool onto : {false, true}) {
      const cnf plain = testing::seating_formula(pigeons, pigeons, {functional, onto});
      counting_counters counters;
      const auto count_in = [&](skeleton& store) {
        watchdog guard;
        counters = {};
        const instance problem = testing::as_instance(generate::disguise(plain, random));
        right &= count_models(problem, {}, {}, store, guard, counters).count.decimal == expected;
      };
      std::optional<skeleton> store;
      const double cold = seconds_for([&] { count_in(store.emplace(skeleton_options{})); });
      out << "| " << (functional ? "yes" : "no") << " | " << (onto ? "yes" : "no") << " | "
          << counters.laps << " | " << counters.forms << " | " << cold << " | "
          << seconds_for([&] { count_in(*store); }) << " |" << std::endl;
    }
  }
  return right;
}

}  // namespace bj::benchmarks
