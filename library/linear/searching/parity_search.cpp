#include "library/linear/searching/parity_search.h"

#include <algorithm>
#include <unordered_set>

#include "library/formula/occurrences.h"
#include "library/kernel/model_check.h"
#include "library/linear/searching/reason_prover.h"

namespace bj::linear {
namespace {

constexpr std::size_t least_parities = 8;
constexpr std::size_t most_parities = 5'000;
/// With loose ones it gets little time. In a large matrix that is a few conflicts, for many
/// megabytes.
constexpr std::size_t most_loose_parities = 1'500;
/// They have at least one literal in so many.
constexpr std::size_t least_part = 10;
/// A refutation counts only with its proof, for which it keeps this many literals of reasons.
constexpr std::size_t most_reason_literals = 8'000'000;

deducing_options options_with_rows() {
  deducing_options options;
  options.track = tracking::bounded;
  options.substitute = options.lucky = options.walk = false;
  return options;
}

}  // namespace

bool parity_search::suits(inquiry& root) {
  std::size_t num_wide = 0;
  std::size_t literals = 0;
  const std::vector<std::uint32_t> parities = root.pool().parities();
  for (const std::uint32_t index : parities) {
    const row& parity = root.pool()[index];
    num_wide += parity.size > 2 ? 1 : 0;
    literals += parity.support.clauses.num_literals();
  }
  return num_wide >= least_parities &&
         parities.size() <= (root.are_parities_tight() ? most_parities : most_loose_parities) &&
         least_part * literals >= root.left().clauses.num_literals();
}

parity_search::parity_search(inquiry& root, workshop& shop)
    : root_(root), shop_(shop), search_(options_with_rows(), shop.guard) {
  const cnf& clauses = root.left().clauses;
  const std::vector<std::uint32_t> parities = root.pool().parities();
  // A parity that is written out needs its clauses no more.
  std::unordered_set<std::uint64_t> replaced;
  for (const std::uint32_t index : parities) {
    const row& parity = root.pool()[index];
    if (parity.support.names.size() > parity.size) continue;
    for (const clause_view clause : parity.support.clauses) {
      shop.guard.poll(20);
      replaced.insert(
          hash_of_literals(compose({clause.begin(), clause.end()}, parity.support.names)));
    }
  }
  std::vector<clause_index> others;
  std::vector<bool> is_shared(clauses.num_vars());
  each_clause(clauses, shop.guard, [&](clause_index index, clause_view clause) {
    if (replaced.contains(hash_of_literals(clause))) return;
    others.push_back(index);
    for (const quanton literal : clause) is_shared[literal.var()] = true;
  });
  excerpt_builder for_rows;
  for (const std::uint32_t index : parities) {
    for (const quanton literal : root.pool()[index].literals()) {
      if (is_shared[literal.var()]) for_rows.own(literal);
    }
  }
  num_shared_ = for_rows.so_far().clauses.num_vars();
  excerpt_builder for_search = for_rows;
  for (const std::uint32_t index : parities) {
    for_rows.add(root.pool()[index].literals());
    system_.counts.push_back(root.pool()[index].bound);
  }
  for (const clause_index index : others) for_search.add(clauses[index]);
  system_.counted = for_rows.finish();
  given_ = for_search.finish();
  num_clauses_ = given_.clauses.size();
  matrix_ = std::make_unique<tableau>(system_, num_shared_, shop.guard);
  search_.add(given_.clauses);
  search_.obey(*this);
}

void parity_search::propagate(clause_view trail, cnf& reasons) {
  matrix_->propagate(trail, reasons);
  shop_.counters.reasons += reasons.size();
  if (!has_all_reasons_) return;
  for (const clause_view reason : reasons) given_.clauses.add(reason);
  has_all_reasons_ = given_.clauses.num_literals() < most_reason_literals;
  if (!has_all_reasons_) given_.clauses = {};
}

bool parity_search::run(ticks slice) {
  const std::uint64_t conflicts = search_.counters().conflicts;
  // The matrix takes about as long again.
  const verdict answer = search_.solve(slice / 2);
  shop_.counters.conflicts += search_.counters().conflicts - conflicts;
  shop_.guard.poll(0);
  if (answer == verdict::satisfiable) take_model();
  if (answer == verdict::unsatisfiable && has_all_reasons_) take_refutation();
  return answer == verdict::unknown;
}

void parity_search::take_model() {
  model found(shop_.formula.num_vars());
  model own = search_.values();
  lift(own, given_.names, found);
  own.resize(num_shared_);
  matrix_->complete(own);
  lift(own, system_.counted.names, found);
  for (const quanton literal : root_.left().fixed) found[literal.var()] = !literal.negative();
  // The clauses that a false guess of a row has replaced may not hold.
  if (!satisfies(found, shop_.formula)) return;
  values = std::move(found);
  ++shop_.counters.models;
}

void parity_search::take_refutation() {
  const std::optional<bj::refutation> found =
      search_.refuted(given_.clauses, all_steps, shop_.guard);
  if (!found || !found->steps) return;
  sum_writer writer(root_.pool(), shop_);
  reason_prover reasons(matrix_->shared_part(), given_.names, root_.pool(), writer, shop_.guard);
  for (const clause_index index : found->core) {
    const clause_view clause = given_.clauses[index];
    if (index < num_clauses_) {
      writer.written().add_premise(compose({clause.begin(), clause.end()}, given_.names));
    } else if (reasons.derive(clause)) {
      ++num_sums;
    } else {
      return;
    }
  }
  writer.written().add_steps(*found->steps, given_.names);
  refutation = shop_.make_lemma(writer.written().finish(), search_.work());
}

}  // namespace bj::linear
