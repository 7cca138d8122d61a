#include <algorithm>
#include <ben_jose.hpp>
#include <catch2/catch.hpp>
#include <set>

#include "library/formula/random.h"
#include "tests/api/c_solver.h"
#include "tests/support/rounds.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {
namespace {

constexpr long xor_vars = 9;

struct mixed_line {
  bool is_xor;
  std::vector<long> literals;
};

/// By trying all values.
std::set<std::vector<long>> models_of(const std::vector<mixed_line>& lines) {
  std::set<std::vector<long>> models;
  for (unsigned values = 0; values < 1U << xor_vars; ++values) {
    std::vector<long> literals;
    for (long name = 1; name <= xor_vars; ++name) {
      literals.push_back((values >> (name - 1) & 1) != 0 ? name : -name);
    }
    const auto holds = [&](const mixed_line& line) {
      const auto true_ones = std::ranges::count_if(
          line.literals, [&](long each) { return literals[std::labs(each) - 1] == each; });
      return line.is_xor ? true_ones % 2 == 1 : true_ones > 0;
    };
    if (std::ranges::all_of(lines, holds)) models.insert(literals);
  }
  return models;
}

std::vector<mixed_line> random_lines(random_source& random) {
  std::vector<mixed_line> lines(3 + random.below(14));
  for (mixed_line& line : lines) {
    line.is_xor = random.coin();
    line.literals.resize(line.is_xor ? random.below(14) : 1 + random.below(3));
    for (long& literal : line.literals) {
      literal = static_cast<long>(1 + random.below(xor_vars)) * (random.coin() ? 1 : -1);
    }
  }
  return lines;
}

std::string text_of(const std::vector<mixed_line>& lines, random_source& random) {
  const long counted =
      random.coin() ? std::ssize(lines) : std::ranges::count(lines, false, &mixed_line::is_xor);
  std::string text = "p cnf " + std::to_string(xor_vars) + ' ' + std::to_string(counted) + '\n';
  for (const mixed_line& line : lines) {
    if (line.is_xor) text += random.coin() ? "x" : "x ";
    for (const long literal : line.literals) text += std::to_string(literal) + ' ';
    text += "0\n";
  }
  return text;
}

}  // namespace

TEST_CASE("XOR lines agree with brute force in models, counts, cores and proofs") {
  random_source random(8);
  const scratch_folder folder;
  const auto path = [&](const char* name) { return folder.path() + '/' + name; };
  ben_jose::solver solver;
  solver.set_option("core", "1");
  solver.set_option("proof", "1");
  ben_jose::solver counter;
  counter.set_option("count", "1");
  ben_jose::solver lister;
  std::set<std::vector<long>> listed;
  lister.on_model(
      [&](const long* literals) { return !listed.insert(up_to_zero(literals)).second; });
  int refuted = 0;
  for (int round = 0; round < scaled(200); ++round) {
    std::vector<mixed_line> lines = random_lines(random);
    const std::string text = text_of(lines, random);
    CAPTURE(text);
    const std::set<std::vector<long>> models = models_of(lines);
    listed.clear();
    lister.solve_dimacs(text);
    REQUIRE(listed == models);
    counter.solve_dimacs(text);
    REQUIRE(counter.model_count() == std::to_string(models.size()));
    if (solver.solve_dimacs(text) == ben_jose::result::satisfiable) {
      REQUIRE(models.contains(solver.model()));
      continue;
    }
    REQUIRE(models.empty());
    ++refuted;

    write_file(path("lines"), text);
    solver.clear_clauses();
    solver.add_file(path("lines"));
    solver.write_clauses(path("clauses"));
    REQUIRE(read_file(path("clauses")).find('x') == std::string::npos);
    for (const bj_proof_format_t format : {bjf_json, bjf_drat, bjf_lrat}) {
      solver.write_proof(path("proof"), format);
      solver.check_proof(path("lines"), path("proof"));
      solver.check_proof(path("clauses"), path("proof"));
    }

    REQUIRE(solver.minimize_core());
    std::stable_partition(lines.begin(), lines.end(),
                          [](const mixed_line& line) { return !line.is_xor; });
    std::vector<mixed_line> core;
    for (const long position : solver.core()) core.push_back(lines.at(position - 1));
    REQUIRE(models_of(core).empty());
    for (long left_out = 0; left_out < std::ssize(core); ++left_out) {
      std::vector<mixed_line> rest = core;
      rest.erase(rest.begin() + left_out);
      REQUIRE(!models_of(rest).empty());
    }
    solver.write_core(path("core"));
    REQUIRE(counter.solve_file(path("core")) == ben_jose::result::unsatisfiable);
    REQUIRE(counter.output().bjo_num_ccls == std::ssize(core));
  }
  CHECK(refuted > scaled(40));
}

TEST_CASE("the variables that XOR lines need never take the place of a user's") {
  const scratch_folder folder;
  write_file(folder.path() + "/long", "p cnf 6 1\nx1 2 3 4 5 6 0\n");
  ben_jose::solver solver;
  solver.add_clause({7});
  solver.add_file(folder.path() + "/long");
  solver.add_file(folder.path() + "/long");
  solver.add_clause({8});
  CHECK(solver.num_vars() == 8);
  for (const long first : {1, -1}) {
    REQUIRE(solver.solve_assuming({first, -2, -3, -4, -5}) == ben_jose::result::satisfiable);
    CHECK((solver.model() == std::vector<long>{first, -2, -3, -4, -5, 6 * -first, 7, 8}));
  }
  solver.set_option("count", "1");
  solver.solve_assuming({-9});
  CHECK(solver.model_count() == "32");
  solver.set_option("count", "0");
  CHECK_THROWS_WITH(solver.solve_dimacs("p cnf 2147483647 1\nx1 2 3 4 5 0\n"),
                    Catch::Contains("more variables"));
  CHECK_THROWS_WITH(solver.solve_dimacs("p cnf 5 1\nx1 2 3 4 5 6 0\n"),
                    Catch::Contains("beyond the header"));
  CHECK_THROWS_WITH(solver.solve_dimacs("p cnf 5 3\n1 0\nx1 2 0\n"), Catch::Contains("has 2"));
  CHECK_THROWS_WITH(solver.solve_dimacs("p cnf 5 1\nx1 2"), Catch::Contains("does not end in 0"));
  solver.set_option("count", "1");
  CHECK_THROWS_WITH(solver.solve_dimacs("p cnf 5 1\nc p show 6 0\nx1 2 3 4 5 0\n"),
                    Catch::Contains("no variable 6"));
}

}  // namespace bj::testing
