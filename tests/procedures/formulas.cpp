#include "tests/procedures/formulas.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

namespace bj::testing {
namespace {

/// For each vertex its edges, in a graph without loops or double edges.
std::vector<std::vector<variable>> random_cubic_graph(random_source& random,
                                                      std::uint32_t vertices) {
  std::vector<std::uint32_t> ends(3 * std::size_t{vertices});
  for (std::uint32_t end = 0; end < ends.size(); ++end) ends[end] = end / 3;
  while (true) {
    random.shuffle(ends);
    std::vector<std::vector<variable>> edges_at(vertices);
    bool simple = true;
    for (std::size_t end = 0; end < ends.size(); end += 2) {
      std::vector<variable>& one = edges_at[ends[end]];
      std::vector<variable>& other = edges_at[ends[end + 1]];
      simple = simple && ends[end] != ends[end + 1] &&
               std::find_first_of(one.begin(), one.end(), other.begin(), other.end()) == one.end();
      one.push_back(static_cast<variable>(end / 2));
      other.push_back(one.back());
    }
    if (simple) return edges_at;
  }
}

void add_at_most_one(cnf& formula, const std::vector<quanton>& literals) {
  for (std::size_t one = 0; one < literals.size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      formula.add({~literals[one], ~literals[other]});
    }
  }
}

}  // namespace

cnf papers_formula_2() {
  constexpr std::array<std::array<long, 3>, 12> clauses = {{{2, -1, -3},
                                                            {4, -2, -3},
                                                            {2, 3, -4},
                                                            {2, -1, -4},
                                                            {1, 4, -2},
                                                            {1, 2, 3},
                                                            {1, 3, -4},
                                                            {1, -2, -3},
                                                            {-1, -2, -3},
                                                            {2, 3, -1},
                                                            {3, -2, -4},
                                                            {1, -3, -4}}};
  cnf formula;
  for (const auto& clause : clauses) {
    for (const long number : clause) formula.push(quanton::from_dimacs(number));
    formula.close();
  }
  return formula;
}

cnf random_exact_formula(random_source& random, variable vars, clause_index clauses) {
  cnf formula(vars);
  while (formula.size() < clauses) {
    const variable a = random.below(vars);
    const variable b = random.below(vars);
    const variable c = random.below(vars);
    if (a == b || a == c || b == c) continue;
    formula.add({{a, random.coin()}, {b, random.coin()}, {c, random.coin()}});
  }
  return formula;
}

cnf parity_formula(random_source& random, std::uint32_t vertices, bool odd) {
  cnf formula;
  for (const std::vector<variable>& edges : random_cubic_graph(random, vertices)) {
    for (unsigned signs = 0; signs < 8; ++signs) {
      if ((std::popcount(signs) % 2 == 1) == odd) continue;
      for (unsigned at = 0; at < 3; ++at) formula.push({edges[at], ((signs >> at) & 1) != 0});
      formula.close();
    }
    odd = false;
  }
  return formula;
}

cnf seating_formula(variable pigeons, variable holes, seating_rules rules) {
  std::vector<std::vector<quanton>> of_pigeon(pigeons);
  std::vector<std::vector<quanton>> of_hole(holes);
  for (variable seat = 0; seat < pigeons * holes; ++seat) {
    of_pigeon[seat / holes].emplace_back(seat, false);
    of_hole[seat % holes].emplace_back(seat, false);
  }
  cnf formula;
  for (const std::vector<quanton>& seats : of_pigeon) {
    formula.add(seats);
    if (rules.functional) add_at_most_one(formula, seats);
  }
  for (const std::vector<quanton>& seats : of_hole) {
    if (rules.onto) formula.add(seats);
    add_at_most_one(formula, seats);
  }
  return formula;
}

instance as_instance(cnf formula, long unused) {
  instance problem;
  problem.names.resize(formula.num_vars());
  std::iota(problem.names.begin(), problem.names.end(), 1);
  problem.declared_vars = long{formula.num_vars()} + unused;
  problem.clauses = std::move(formula);
  return problem;
}

}  // namespace bj::testing
