#include <ipasir.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <climits>
#include <memory>

#include "library/kernel/model_check.h"
#include "tests/api/c_solver.h"
#include "tests/support/oracle.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {
namespace {

constexpr int satisfiable = 10;
constexpr int unsatisfiable = 20;

/// An IPASIR solver beside a copy of its formula, against which CaDiCaL checks all that it says.
class checked_solver {
 public:
  /// Variable v is called `spread` * v + 1. With a `root` it trains there.
  explicit checked_solver(int spread = 1, const std::string& root = "") : spread_(spread) {
    setenv("BEN_JOSE_ROOT", root.c_str(), 1);
    solver_.reset(ipasir_init());
    unsetenv("BEN_JOSE_ROOT");
  }

  void* get() const { return solver_.get(); }
  const cnf& formula() const { return formula_; }
  int name(quanton literal) const {
    return (literal.negative() ? -1 : 1) * (spread_ * static_cast<int>(literal.var()) + 1);
  }
  void add(clause_view clause) {
    formula_.add(clause);
    for (const quanton literal : clause) ipasir_add(get(), name(literal));
    ipasir_add(get(), 0);
  }
  /// Adds `clauses` so that they hold only while `active` does.
  void add_guarded(const cnf& clauses, quanton active) {
    for (const clause_view clause : clauses) {
      std::vector<quanton> guarded(clause.begin(), clause.end());
      guarded.push_back(~active);
      add(guarded);
    }
  }
  int solve(const std::vector<quanton>& assumptions) const {
    for (const quanton literal : assumptions) ipasir_assume(get(), name(literal));
    return ipasir_solve(get());
  }

  void check_model(const std::vector<quanton>& assumptions) const {
    model values;
    for (variable var = 0; var < formula_.num_vars(); ++var) {
      const int positive = name(quanton(var, false));
      const int value = ipasir_val(get(), positive);
      REQUIRE(std::abs(value) == positive);
      REQUIRE(ipasir_val(get(), -positive) == value);
      values.push_back(value > 0);
    }
    REQUIRE(satisfies(values, formula_));
    for (const quanton literal : assumptions) {
      REQUIRE(ipasir_val(get(), name(literal)) == name(literal));
    }
  }
  std::vector<quanton> failed_among(std::vector<quanton> assumptions) const {
    std::erase_if(assumptions,
                  [this](quanton one) { return ipasir_failed(get(), name(one)) == 0; });
    return assumptions;
  }

 private:
  std::unique_ptr<void, decltype(&ipasir_release)> solver_{nullptr, ipasir_release};
  int spread_;
  cnf formula_;
};

int count_and_stop_at_zero(void* left) { return --*static_cast<long*>(left) < 0 ? 1 : 0; }

}  // namespace

TEST_CASE("random IPASIR call sequences agree with CaDiCaL") {
  REQUIRE_THAT(ipasir_signature(), Catch::StartsWith("ben-jose"));
  std::array<int, 2> answers{};
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    random_source random(seed);
    checked_solver solver(seed % 3 == 0 ? 10'000'000 : 1);
    const variable most = seed % 20 == 0 ? 150 : 5 + random.below(30);
    for (variable call = 1; call <= 12; ++call) {
      const variable vars = most / 2 + most * call / 24;
      for (const clause_view clause : random_formula(random, vars, most / 3, seed % 2 + 2, 3)) {
        solver.add(clause);
      }
      std::vector<quanton> assumptions(random.below(5));
      for (quanton& literal : assumptions) literal = quanton(random.below(most + 2), random.coin());
      if (random.below(4) == 0) {
        long polls = random.below(2);
        ipasir_set_terminate(solver.get(), &polls, count_and_stop_at_zero);
        solver.solve({quanton(0, random.coin())});
        ipasir_set_terminate(solver.get(), nullptr, nullptr);
      }
      const bool expected = oracle(solver.formula(), assumptions) == verdict::satisfiable;
      REQUIRE(solver.solve(assumptions) == (expected ? satisfiable : unsatisfiable));
      ++answers[expected ? 1 : 0];
      if (expected) {
        solver.check_model(assumptions);
      } else {
        REQUIRE(oracle(solver.formula(), solver.failed_among(assumptions)) ==
                verdict::unsatisfiable);
      }
    }
  }
  CHECK(std::min(answers[0], answers[1]) > 200);
}

TEST_CASE("when a lemma closes the search, the failed assumptions are those it needed") {
  // Resolution takes hours on this size, so only training can answer.
  const cnf pigeons = generate::make_formula("php", {14});
  const quanton active(pigeons.num_vars(), false);
  const quanton idle(pigeons.num_vars() + 1, false);
  const scratch_folder folder;
  checked_solver solver(1, folder.path());
  solver.add_guarded(pigeons, active);
  long polls = 20'000;
  ipasir_set_terminate(solver.get(), &polls, count_and_stop_at_zero);

  REQUIRE(solver.solve({idle, active}) == unsatisfiable);
  CHECK((solver.failed_among({idle, active}) == std::vector{active}));
  REQUIRE(solver.solve({idle}) == satisfiable);
  solver.check_model({idle});

  const c_solver reader(folder.path());
  REQUIRE(bj_skeleton_stats(reader) == bje_no_error);
  CHECK(bj_get_figure(reader, "lemmas") > 0);
}

TEST_CASE("learned clauses follow from the formula, keep to the length, and last between calls") {
  random_source random(3);
  const cnf hard = random_formula(random, 80, 420, 3, 3);
  REQUIRE(oracle(hard) == verdict::unsatisfiable);
  const quanton active(hard.num_vars(), false);
  checked_solver solver;
  solver.add_guarded(hard, active);
  using negations = std::vector<std::vector<quanton>>;
  negations learned;
  ipasir_set_learn(solver.get(), &learned, 4, [](void* data, int32_t* clause) {
    auto& negation = static_cast<negations*>(data)->emplace_back();
    for (; *clause != 0; ++clause) negation.push_back(quanton::from_dimacs(-*clause));
  });
  REQUIRE(solver.solve({active}) == unsatisfiable);
  REQUIRE_FALSE(learned.empty());
  for (const std::vector<quanton>& negation : learned) {
    REQUIRE(negation.size() <= 4);
    REQUIRE(oracle(solver.formula(), negation) == verdict::unsatisfiable);
  }
  learned.clear();
  CHECK(solver.solve({active}) == unsatisfiable);
  CHECK(learned.empty());
}

TEST_CASE("IPASIR misuse gives no answer rather than a wrong one") {
  CHECK(ipasir_solve(nullptr) == 0);
  const checked_solver solver;
  CHECK(ipasir_val(solver.get(), 1) == 0);
  ipasir_add(solver.get(), INT_MAX);
  CHECK(ipasir_solve(solver.get()) == 0);
  ipasir_add(solver.get(), 0);
  CHECK(ipasir_solve(solver.get()) == satisfiable);
  CHECK(ipasir_val(solver.get(), -INT_MAX) == INT_MAX);
  CHECK(ipasir_val(solver.get(), INT_MIN) == 0);
  CHECK(ipasir_failed(solver.get(), INT_MAX) == 0);
  ipasir_add(solver.get(), INT_MIN);
  ipasir_add(solver.get(), 0);
  CHECK(ipasir_solve(solver.get()) == 0);
}

}  // namespace bj::testing
