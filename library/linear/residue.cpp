#include "library/linear/residue.h"

#include <algorithm>

#include "library/brain/deducing_search.h"
#include "library/formula/occurrences.h"
#include "library/kernel/derivation/propagator.h"
#include "library/linear/helper_options.h"

namespace bj::linear {
namespace {

constexpr ticks least_completing = 100'000;
constexpr ticks completing_per_literal = 40;

}  // namespace

std::optional<residue> residue_of(const cnf& formula, clause_view choices, watchdog& guard) {
  proofs::propagator known(formula.num_vars(), {}, guard);
  const proofs::propagator::checkpoint start = known.save();
  for (const quanton choice : choices) known.add({&choice, 1});
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    if (clause.size() < 2) known.add(clause);
  });
  if (!known.assigned_since(start).empty()) {
    for (const clause_view clause : formula) known.add(clause);
  }
  if (known.conflict()) return std::nullopt;
  const clause_view fixed = known.assigned_since(start);
  residue left{cnf(formula.num_vars()), {}, {fixed.begin(), fixed.end()}};
  std::vector<quanton> open;
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    guard.poll(clause.size());
    if (std::ranges::any_of(clause, [&](quanton literal) { return known.is_true(literal); }))
      return;
    open.assign(clause.begin(), clause.end());
    std::erase_if(open, [&](quanton literal) { return known.is_false(literal); });
    if (!tidy_up(open)) return;
    left.clauses.add(open);
    left.widths.push_back(static_cast<std::uint32_t>(clause.size()));
  });
  return left;
}

std::optional<model> model_near(const residue& left, std::vector<quanton> wanted, watchdog& guard) {
  deducing_search search(without_simplifying(), guard);
  search.add(left.clauses);
  const ticks end =
      guard.spent() + least_completing + completing_per_literal * left.clauses.num_literals();
  while (guard.spent() < end) {
    const verdict answer = search.solve(end - guard.spent(), wanted);
    guard.poll(wanted.size());
    if (answer == verdict::satisfiable) {
      model values = search.values();
      for (const quanton literal : left.fixed) values[literal.var()] = !literal.negative();
      return values;
    }
    if (answer == verdict::unknown) break;
    std::vector<quanton> failed = search.failed();
    if (failed.empty()) break;
    std::ranges::sort(failed);
    std::erase_if(wanted,
                  [&](quanton literal) { return std::ranges::binary_search(failed, literal); });
  }
  return std::nullopt;
}

}  // namespace bj::linear
