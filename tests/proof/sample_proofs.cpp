#include "tests/proof/sample_proofs.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "library/formula/encoding.h"
#include "library/kernel/lemma_maker.h"

namespace bj::testing {
namespace {

using clause = std::vector<quanton>;

void add_lemma(proof_graph& proof, lemma_statement stated, derivation steps) {
  stated.name = sha256(encode(stated.clauses) + encode(stated.at_most_one));
  proof.lemmas.push_back({lemma_maker::unchecked(std::move(stated)),
                          std::make_shared<const derivation>(std::move(steps))});
}

instance spread_out(const cnf& clauses, long gap) {
  instance formula{clauses, {}, gap * clauses.num_vars() + 1};
  for (long var = 1; var <= clauses.num_vars(); ++var) formula.names.push_back(gap * var);
  return formula;
}

void add_pairs(cnf& clauses, const clause& group) {
  for (std::size_t second = 0; second < group.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      clauses.add({~group[first], ~group[second]});
    }
  }
}

std::vector<variable> shuffled(variable count, random_source& random) {
  std::vector<variable> order(count);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return order;
}

quanton sits(variable pigeon, variable hole, variable holes) {
  return {pigeon * holes + hole, false};
}

lemma_statement pigeonhole(variable holes, bool groups) {
  lemma_statement stated;
  for (variable pigeon = 0; pigeon <= holes; ++pigeon) {
    for (variable hole = 0; hole < holes; ++hole) stated.clauses.push(sits(pigeon, hole, holes));
    stated.clauses.close();
  }
  for (variable hole = 0; hole < holes; ++hole) {
    clause group;
    for (variable pigeon = 0; pigeon <= holes; ++pigeon) group.push_back(sits(pigeon, hole, holes));
    if (groups) {
      stated.at_most_one.add(group);
    } else {
      add_pairs(stated.clauses, group);
    }
  }
  return stated;
}

/// The last pigeon sits in no hole, since the others would be left with one hole less.
derivation pigeonhole_steps(variable holes, const proof_graph& smaller, random_source& random) {
  derivation steps;
  if (holes > 1) {
    steps.maps.resize(2);
    const std::vector<variable> hole_order = shuffled(holes - 1, random);
    for (const variable pigeon : shuffled(holes, random)) {
      for (const variable hole : hole_order) steps.maps[0].push_back(sits(pigeon, hole + 1, holes));
    }
    std::vector<variable> pigeon_order = shuffled(holes, random);
    pigeon_order.push_back(holes);
    for (const variable pigeon : pigeon_order) {
      for (variable hole = 0; hole < holes; ++hole) {
        steps.maps[1].push_back(sits(pigeon, (hole + 1) % holes, holes));
      }
    }
    std::vector<std::uint32_t> chain{0};
    for (variable hole = 0; hole < holes; ++hole, chain.push_back(1)) {
      steps.uses.push_back({hole, smaller.lemmas.back().proved->name, chain});
      steps.steps.add({~sits(holes, hole, holes)});
    }
  }
  steps.steps.close();
  return steps;
}

/// Builds a formula around its refutation: each step first gets the clauses that it needs.
class sample_maker {
 public:
  sample_maker(const proof_graph& earlier, bool groups, random_source& random)
      : earlier_(earlier), groups_(groups), random_(random) {
    variable shared = 3;
    for (const auto& node : earlier.lemmas) {
      shared = std::max(shared, node.proved->clauses.num_vars());
    }
    shared_ = shared;
    stated.clauses = cnf(shared);
    const std::uint32_t count = 1 + random.below(4);
    for (std::uint32_t step = 1; step <= count; ++step) add_step(step == count);
    if (random.coin()) stated.clauses.new_variable();
    // A permutation covers the variables that came after it too.
    for (const derivation::use& step : steps.uses) {
      substitution& moves = steps.maps[step.chain.back()];
      for (variable var = shared; var < stated.clauses.num_vars(); ++var) {
        moves.emplace_back(var, false);
      }
    }
  }

  lemma_statement stated;
  derivation steps;

 private:
  bool seldom() { return random_.below(std::max(25U, shared_)) == 0; }
  quanton fresh() { return {stated.clauses.new_variable(), random_.coin()}; }

  void add_step(bool last) {
    clause derived;
    if (!last) derived.push_back(fresh());
    if (!last && random_.coin()) derived.emplace_back(random_.below(shared_), random_.coin());
    // The new clauses bite only once the step before has been derived.
    clause unless = derived;
    if (!steps.steps.empty()) {
      const clause_view before = steps.steps[steps.steps.size() - 1];
      unless.push_back(~before[0]);
      if (before.size() > 1) {
        for (const quanton literal : derived) stated.clauses.push(literal);
        stated.clauses.add({~before[1]});
      }
    }
    if (earlier_.lemmas.empty() || random_.below(4) == 0) {
      const quanton pivot = fresh();
      for (const bool sign : {false, true}) {
        for (const quanton literal : unless) stated.clauses.push(literal);
        stated.clauses.add({pivot ^ sign});
      }
    } else {
      add_use(unless);
    }
    steps.last_needed.push_back(steps.steps.size() + 1);
    steps.steps.add(derived);
  }

  void add_use(const clause& unless) {
    // One of the last few, so that lemmas are shared.
    const std::size_t back = random_.below(std::min<std::size_t>(earlier_.lemmas.size(), 3));
    const lemma& used = *earlier_.lemmas[earlier_.lemmas.size() - 1 - back].proved;
    const bool plain = random_.coin();
    substitution map = identity(shared_);
    if (!plain) random_.shuffle(map);
    map.resize(used.clauses.num_vars());
    for (quanton& literal : map) {
      literal = literal ^ (!plain && random_.coin());
      if (seldom()) literal = quanton::truth() ^ random_.coin();
      if (seldom()) literal = map[0];
    }
    for (const clause_view literals : used.clauses) {
      add_with(seldom() ? clause() : unless, compose({literals.begin(), literals.end()}, map));
    }
    for (const clause_view literals : used.at_most_one) {
      const clause group = compose({literals.begin(), literals.end()}, map);
      if (groups_ && random_.coin() && std::ranges::none_of(group, &quanton::constant)) {
        stated.at_most_one.add(group);
        continue;
      }
      const clause condition = random_.coin() ? clause() : unless;
      for (std::size_t second = 0; second < group.size(); ++second) {
        for (std::size_t first = 0; first < second; ++first) {
          add_with(condition, {~group[first], ~group[second]});
        }
      }
    }
    // The map is written as a base and a permutation.
    substitution moves = identity(shared_);
    random_.shuffle(moves);
    const auto first = static_cast<std::uint32_t>(steps.maps.size());
    steps.maps.push_back(compose(map, inverse(moves, shared_)));
    steps.maps.push_back(moves);
    steps.uses.push_back({steps.steps.size(), used.name, {first, first + 1}});
  }

  /// Now and then in two halves, which only propagation joins.
  void add_with(clause unless, const clause& literals) {
    if (std::ranges::count(literals, quanton::truth()) > 0) return;
    if (seldom()) {
      const quanton link = fresh();
      unless.push_back(link);
      stated.clauses.add(unless);
      unless = {~link};
    }
    for (const quanton literal : literals) {
      if (!literal.constant()) unless.push_back(literal);
    }
    stated.clauses.add(unless);
  }

  const proof_graph& earlier_;
  bool groups_;
  random_source& random_;
  /// The variables that uses map onto.
  variable shared_ = 0;
};

/// `list` after `change` has had one of its clauses.
template <class changer>
cnf with_one_changed(const cnf& list, random_source& random, changer change) {
  cnf changed(list.num_vars());
  const clause_index chosen = random.below(list.size());
  for (clause_index index = 0; index < list.size(); ++index) {
    clause literals(list[index].begin(), list[index].end());
    if (index != chosen || change(literals)) changed.add(literals);
  }
  return changed;
}

cnf nearly(const cnf& list, random_source& random) {
  return with_one_changed(list, random, [&](clause& literals) {
    if (literals.empty() || random.coin()) return false;
    quanton& literal = literals[random.below(literals.size())];
    literal = ~literal;
    return true;
  });
}

void mutate_steps(derivation& steps, variable num_vars, random_source& random) {
  const quanton any(random.below(num_vars), random.coin());
  const std::uint32_t kind = steps.uses.empty() ? 0 : random.below(4);
  if (kind == 0) {
    steps.steps = with_one_changed(steps.steps, random, [&](clause& literals) {
      if (!literals.empty()) literals.erase(literals.begin() + random.below(literals.size()));
      if (random.coin()) literals.push_back(any);
      return true;
    });
  } else if (kind == 1) {
    steps.uses.erase(steps.uses.begin() + random.below(steps.uses.size()));
  } else {
    substitution& map = steps.maps[random.below(steps.maps.size())];
    map[random.below(map.size())] = kind == 2 ? any : quanton::truth() ^ random.coin();
  }
}

}  // namespace

sample_proof pigeonhole_proof(variable holes, bool groups, random_source& random) {
  sample_proof sample{spread_out(pigeonhole(holes, false).clauses, 1), {}};
  for (variable fewer = 1; fewer < holes; ++fewer) {
    add_lemma(sample.proof, pigeonhole(fewer, groups),
              pigeonhole_steps(fewer, sample.proof, random));
  }
  sample.proof.top = pigeonhole_steps(holes, sample.proof, random);
  return sample;
}

sample_proof random_proof(variable holes, random_source& random) {
  proof_graph proof = pigeonhole_proof(holes, random.coin(), random).proof;
  for (std::uint32_t left = random.below(4); left > 0; --left) {
    sample_maker made(proof, true, random);
    add_lemma(proof, std::move(made.stated), std::move(made.steps));
  }
  sample_maker top(proof, false, random);
  proof.top = std::move(top.steps);
  return {spread_out(top.stated.clauses, 1 + random.below(3)), std::move(proof)};
}

void mutate(proof_graph& proof, variable num_vars, random_source& random) {
  const std::size_t part = random.below(proof.lemmas.size() + 1);
  if (part == proof.lemmas.size()) return mutate_steps(proof.top, num_vars, random);
  proof_graph::node& node = proof.lemmas[part];
  lemma_statement stated = *node.proved;
  derivation steps = *node.steps;
  if (random.coin()) {
    mutate_steps(steps, stated.clauses.num_vars(), random);
  } else {
    cnf& list = stated.at_most_one.empty() || random.coin() ? stated.clauses : stated.at_most_one;
    list = nearly(list, random);
  }
  node = {lemma_maker::unchecked(std::move(stated)),
          std::make_shared<const derivation>(std::move(steps))};
}

instance near_miss(const instance& formula, random_source& random) {
  return {nearly(formula.clauses, random), formula.names, formula.declared_vars};
}

}  // namespace bj::testing
