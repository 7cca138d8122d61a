#include "library/linear/workshop.h"

#include <algorithm>

#include "library/formula/encoding.h"
#include "library/kernel/lemma_maker.h"

namespace bj::linear {

std::optional<proposal> workshop::make_lemma(argument::finished made, ticks work,
                                             std::span<const lemma_ref> used) {
  lemma_statement stated;
  stated.clauses = std::move(made.stated.clauses);
  stated.name = sha256(encode(stated.clauses));
  stated.work = work;
  const lemma_finder find = [&](const digest& name) {
    const auto found = std::ranges::find(used, name, &lemma::name);
    return found == used.end() ? nullptr : *found;
  };
  lemma_ref checked = lemma_maker::by_derivation(std::move(stated), made.steps, find, guard);
  ++(checked ? counters.sums : counters.refused);
  if (!checked) return std::nullopt;
  return proposal{keep(std::move(checked), std::move(made.steps)), std::move(made.stated.names)};
}

bool sum_writer::prove(std::uint32_t index) {
  if (facts_.contains(index)) return true;
  if (pool_.is_discarded(index)) return false;
  const std::shared_ptr<const fragment> proof = shop_.prover.prove(pool_[index]);
  if (proof) facts_.emplace(index, argument_.add_row(pool_[index], *proof));
  if (!proof) pool_.discard(index);
  return proof != nullptr;
}

bool sum_writer::add(const row_sum& sum, clause_view assumed) {
  std::vector<term> facts;
  for (const multiple& each : sum.rows) {
    if (!prove(each.row)) return false;
    facts.push_back({each.times, facts_[each.row]});
  }
  for (const quanton literal : assumed) facts.push_back({1, literal});
  argument_.add_sum(negations_of(assumed), sum.modulus, std::move(facts));
  return true;
}

}  // namespace bj::linear
