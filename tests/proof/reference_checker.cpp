#include "tests/proof/reference_checker.h"

#include <algorithm>
#include <cstdlib>
#include <set>

namespace bj::testing {
namespace {

/// Sorted DIMACS literals, without repeats.
using numbered = std::vector<long>;
using database = std::vector<numbered>;

numbered sorted(numbered literals) {
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  return literals;
}

numbered numbers(clause_view literals) {
  numbered result;
  for (const quanton literal : literals) result.push_back(literal.dimacs());
  return sorted(result);
}

/// Adds what follows to `trues`, and tells whether there is a conflict.
bool propagate(const database& known, std::set<long>& trues) {
  for (const long literal : trues) {
    if (trues.contains(-literal)) return true;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (const numbered& literals : known) {
      int open = 0;
      long last = 0;
      for (auto next = literals.begin(); next != literals.end() && open < 2; ++next) {
        if (trues.contains(-*next)) continue;
        ++open;
        last = *next;
      }
      if (open == 0) return true;
      if (open == 1) changed |= trues.insert(last).second;
    }
  }
  return false;
}

bool follows(const database& known, std::set<long> trues, const numbered& literals) {
  for (const long literal : literals) trues.insert(-literal);
  return propagate(known, trues);
}

cnf written_out(const lemma& stated) {
  cnf all = stated.clauses;
  for (const clause_view group : stated.at_most_one) {
    for (std::size_t second = 0; second < group.size(); ++second) {
      for (const quanton first : group.first(second)) all.add({~first, ~group[second]});
    }
  }
  return all;
}

bool use_holds(const database& known, std::set<long> choices, const lemma& used,
               const substitution& map) {
  if (propagate(known, choices)) return true;
  for (const clause_view literals : written_out(used)) {
    substitution images = compose({literals.begin(), literals.end()}, map);
    if (std::ranges::count(images, quanton::truth()) > 0) continue;
    std::erase(images, quanton::falsity());
    if (!follows(known, choices, numbers(images))) return false;
  }
  return true;
}

bool refutes(const cnf& formula, const derivation& steps, const proof_graph& proof) {
  database known;
  for (const clause_view literals : formula) known.push_back(numbers(literals));
  auto use = steps.uses.begin();
  for (clause_index step = 0; step < steps.steps.size(); ++step) {
    const numbered derived = numbers(steps.steps[step]);
    if (use != steps.uses.end() && use->step == step) {
      std::set<long> choices;
      for (const long literal : derived) choices.insert(-literal);
      const auto used = std::ranges::find_if(
          proof.lemmas, [&](const auto& node) { return node.proved->name == use->used; });
      if (!use_holds(known, choices, *used->proved, steps.substitution_of(*use++))) return false;
    } else if (!follows(known, {}, derived)) {
      return false;
    }
    known.push_back(derived);
  }
  return !steps.steps.empty() && known.back().empty();
}

bool is_rat(const database& known, const std::set<long>& fixed, const numbered& literals) {
  if (follows(known, fixed, literals)) return true;
  if (literals.empty() || fixed.contains(-literals[0])) return false;
  return std::ranges::all_of(known, [&](numbered resolvent) {
    if (std::erase(resolvent, -literals[0]) == 0) return true;
    resolvent.insert(resolvent.end(), literals.begin(), literals.end());
    return follows(known, fixed, resolvent);
  });
}

}  // namespace

bool naively_valid(const cnf& formula, const proof_graph& proof) {
  const auto holds = [&](const proof_graph::node& node) {
    return refutes(written_out(*node.proved), *node.steps, proof);
  };
  return std::ranges::all_of(proof.lemmas, holds) && refutes(formula, proof.top, proof);
}

long naive_drat_fault(const instance& formula, const std::vector<drat_step>& steps) {
  database known;
  for (const clause_view literals : formula.clauses) {
    numbered named;
    for (const quanton literal : literals) named.push_back(formula.user_literal(literal));
    known.push_back(sorted(named));
  }
  const bool refuted_at_once = std::ranges::any_of(known, &numbered::empty);
  // What propagation has fixed stays, whatever is deleted.
  std::set<long> fixed;
  bool conflict = false;
  for (long position = 0; position < std::ssize(steps); ++position) {
    conflict = conflict || propagate(known, fixed);
    const drat_step& step = steps[position];
    if (step.deletion) {
      const auto found = std::ranges::find(known, sorted(step.literals));
      if (found != known.end()) known.erase(found);
      continue;
    }
    if (!conflict && !is_rat(known, fixed, step.literals)) return position;
    if (step.literals.empty()) return -1;
    known.push_back(sorted(step.literals));
  }
  return refuted_at_once ? -1 : std::ssize(steps);
}

}  // namespace bj::testing
