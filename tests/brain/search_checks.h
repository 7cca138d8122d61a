#pragma once

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <vector>

#include "library/brain/deducing_search.h"
#include "library/formula/substitution.h"
#include "library/kernel/model_check.h"
#include "tests/support/oracle.h"

namespace bj::testing {

inline quanton random_literal(random_source& random, variable vars) {
  return {random.below(vars), random.coin()};
}

/// Builds gates by their usual clauses.
struct circuit {
  quanton fresh() { return {clauses.new_variable(), false}; }
  quanton both(quanton left, quanton right) {
    const quanton out = fresh();
    clauses.add({~out, left});
    clauses.add({~out, right});
    clauses.add({out, ~left, ~right});
    return out;
  }
  quanton select(quanton condition, quanton then, quanton otherwise) {
    const quanton out = fresh();
    for (const bool flip : {false, true}) {
      clauses.add({~condition, then ^ flip, ~out ^ flip});
      clauses.add({condition, otherwise ^ flip, ~out ^ flip});
    }
    return out;
  }
  quanton differ(quanton left, quanton right) { return select(left, ~right, right); }

  cnf clauses;
};

/// Two copies of a random circuit, now and then with a fault or with a gate built another way,
/// under random constraints that lean towards asking the copies to differ.
inline cnf random_miter(random_source& random, variable inputs, std::uint32_t gates) {
  circuit made{cnf(inputs)};
  std::vector<quanton> first = identity(inputs);
  std::vector<quanton> second = first;
  for (std::uint32_t gate = 0; gate < gates; ++gate) {
    const std::uint32_t kind = random.below(3);
    const auto pick = [&] { return random_literal(random, static_cast<variable>(first.size())); };
    const std::array<quanton, 3> picked{pick(), pick(), pick()};
    for (auto* wires : {&first, &second}) {
      const quanton one = image(*wires, picked[0]) ^ (random.below(std::uint64_t{6} * gates) == 0);
      const quanton two = image(*wires, picked[1]);
      const quanton three = kind == 1 ? ~two : image(*wires, picked[2]);
      if (kind == 0) {
        wires->push_back(made.both(one, two));
      } else if (random.below(8) == 0) {
        const quanton then = made.both(one, two);
        wires->push_back(~made.both(~then, ~made.both(~one, three)));
      } else {
        wires->push_back(made.select(one, two, three));
      }
    }
  }
  std::vector<quanton> differences;
  for (std::size_t wire = inputs + gates / 2; wire < first.size(); ++wire) {
    differences.push_back(made.differ(first[wire], second[wire]));
  }
  made.clauses.add(differences);
  for (const clause_view clause :
       random_formula(random, made.clauses.num_vars(), gates / 4, 3, 4)) {
    made.clauses.add(clause);
  }
  return made.clauses;
}

/// A formula of one of several kinds, about as likely to be satisfiable as not.
inline cnf mixed_formula(random_source& random) {
  if (random.coin()) {
    const variable inputs = 3 + random.below(6);
    return random_miter(random, inputs, 6 + random.below(30));
  }
  const variable vars = 20 + random.below(50);
  if (random.coin()) return random_formula(random, vars, vars * 43 / 10, 3, 3);
  cnf formula = random_formula(random, vars, vars * 11 / 2, 3, 5);
  for (const clause_view clause : random_formula(random, vars, vars / 2, 2, 2)) formula.add(clause);
  return formula;
}

/// Whether unit propagation refutes `clauses` once `step` is false. As plain as can be.
inline bool follows_by_propagation(const std::vector<clause_view>& clauses, clause_view step,
                                   std::size_t num_codes) {
  std::vector<char> is_false(num_codes);
  for (const quanton literal : step) is_false[literal.code()] = 1;
  for (bool changed = true; changed;) {
    changed = false;
    for (const clause_view clause : clauses) {
      const auto open = [&](quanton literal) { return is_false[literal.code()] == 0; };
      const auto first = std::find_if(clause.begin(), clause.end(), open);
      if (first == clause.end()) return true;
      if (!open(~*first)) continue;
      const auto rival = [&](quanton literal) { return open(literal) && literal != *first; };
      if (std::any_of(first, clause.end(), rival)) continue;
      is_false[(~*first).code()] = 1;
      changed = true;
    }
  }
  return false;
}

/// Replays the steps from the core alone, dropping each step after its last use.
inline bool refutes(const refutation& found, const cnf& formula) {
  const derivation& proof = found.steps.value();
  if (proof.steps.empty() || !proof.steps[proof.steps.size() - 1].empty()) return false;
  if (!std::is_sorted(found.core.begin(), found.core.end())) return false;
  for (clause_index step = 0; step < proof.steps.size(); ++step) {
    std::vector<clause_view> alive;
    alive.reserve(found.core.size());
    for (const clause_index member : found.core) alive.push_back(formula[member]);
    for (clause_index earlier = 0; earlier < step; ++earlier) {
      if (proof.last_needed.at(earlier) >= step) alive.push_back(proof.steps[earlier]);
    }
    if (!follows_by_propagation(alive, proof.steps[step], formula.num_codes())) return false;
  }
  return true;
}

/// Checks an answer by its own evidence: the model, the failed assumptions or the refutation.
inline void check_evidence(const deducing_search& search, verdict answer, const cnf& formula,
                           clause_view assumptions = {}) {
  REQUIRE(answer != verdict::unknown);
  if (answer == verdict::satisfiable) {
    const model values = search.values();
    REQUIRE(satisfies(values, formula));
    for (const quanton literal : assumptions) REQUIRE(values[literal.var()] != literal.negative());
    return;
  }
  const std::vector<quanton> failed = search.failed();
  for (const quanton literal : failed) {
    REQUIRE(std::count(assumptions.begin(), assumptions.end(), literal) > 0);
  }
  if (failed.empty()) {
    watchdog guard;
    REQUIRE(refutes(search.refuted(formula, all_steps, guard).value(), formula));
  } else {
    REQUIRE(oracle(formula, failed) == verdict::unsatisfiable);
  }
}

/// Tracks fully, with schedules so short that every technique runs on a small formula.
inline deducing_options hurried(random_source& random) {
  deducing_options options;
  options.track = tracking::full;
  options.period = 1 + random.below(4);
  options.seed = random.below(3);
  return options;
}

}  // namespace bj::testing
