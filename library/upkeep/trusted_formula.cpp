#include "library/upkeep/trusted_formula.h"

#include "library/brain/deducing_search.h"
#include "library/search/answer_keeper.h"

namespace bj {
namespace {

/// About a millisecond. The fewer clauses a false lemma has, the more formulas it would answer
/// wrongly, and the sooner its model is found: an empty or cut-off file is the worst case.
constexpr ticks glance = 200'000;
/// The work is not known. This much buys the full search for a canonical form.
constexpr ticks assumed_work = 50'000'000;

bool plainly_satisfiable(const cnf& formula, watchdog& guard) {
  deducing_search search({}, guard);
  search.add(formula);
  return search.solve(glance) == verdict::satisfiable;
}

}  // namespace

std::optional<std::string> fault_in_trusting(const cnf& formula, skeleton& store, watchdog& guard) {
  training_options options;
  options.train_smallest = true;
  const deducing_options deducing;
  training_counters counters;
  lemma_store lemmas(store, options, counters, guard, false);
  training_context context(formula, options, deducing, lemmas, guard, counters, nullptr);
  answer_keeper keeper(context);

  const verdict known = keeper.recall().answer();
  if (known == verdict::unsatisfiable) return std::nullopt;
  if (known == verdict::satisfiable || plainly_satisfiable(formula, guard)) return "is satisfiable";
  guard.poll(0);
  keeper.keep(from_deduction({}, formula.size(), 0), assumed_work);
  guard.poll(0);
  return std::nullopt;
}

}  // namespace bj
