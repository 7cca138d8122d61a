#include "library/training/finders/variant_finder.h"

#include <algorithm>

#include "library/formula/occurrences.h"
#include "library/stabilizer/stabilizer.h"

namespace bj {
namespace {

/// For each literal of the guide, the ticks that a look-up may spend on making it canonical.
constexpr ticks guide_effort = 1'000;

neuromap guide_of(const cnf& formula, watchdog& guard) {
  std::vector<std::size_t> shortest(formula.num_vars());
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    for (const quanton literal : clause) {
      std::size_t& length = shortest[literal.var()];
      if (length == 0 || clause.size() < length) length = clause.size();
    }
  });
  const std::size_t longest = *std::max_element(shortest.begin(), shortest.end());
  cnf guide(formula.num_vars());
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    if (clause.size() <= longest) guide.add(clause);
  });
  return compacted(guide, guard);
}

}  // namespace

void file_variant(training_context& context, const residual& reduced, const proposal& tauto,
                  ticks budget) {
  if (reduced.remaining.empty()) return;
  const neuromap guide = guide_of(reduced.remaining, context.guard);
  const canon_cnf form = stabilizer(guide.clauses, context.guard).canonical_form(budget);

  // A variable that the residual formula lacks becomes a constant: the value that it was given.
  const variable num_vars = context.formula.num_vars();
  model values(num_vars);
  repair(values, reduced.repairs);
  substitution inward = inverse(compose(form.to_source, guide.to_host), num_vars);
  for (variable var = 0; var < num_vars; ++var) {
    if (inward[var].constant()) inward[var] = quanton::falsity() ^ values[var];
  }
  context.lemmas.index(index_kind::guide, form.name, {tauto.used, compose(tauto.map, inward)});
}

variant_search find_variant(training_context& context, const residual& reduced) {
  variant_search result;
  if (reduced.remaining.empty()) return result;
  const finder_try attempt(context.counters.variant, context.guard);
  const neuromap guide = guide_of(reduced.remaining, context.guard);
  const auto try_diffs = [&](const canon_cnf& form) {
    // Comparing the diffs is part of the use check.
    result.found = context.find_use_in_formula(
        index_kind::guide, form, compose(form.to_source, guide.to_host), &result.near_misses);
    return result.found.has_value();
  };
  stabilizer sorter(guide.clauses, context.guard);
  if (try_diffs(sorter.quick_form())) return result;
  if (const auto better = sorter.better_form(guide_effort * guide.clauses.num_literals())) {
    try_diffs(*better);
  }
  return result;
}

}  // namespace bj
