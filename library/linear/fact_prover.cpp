#include "library/linear/fact_prover.h"

namespace bj::linear {
namespace {

/// Each is a lemma of its own.
constexpr clause_index most_facts = 256;
constexpr std::size_t least_rows_of_fact = 3;

}  // namespace

fact_prover::fact_prover(inquiry& root, workshop& shop) : root_(root), shop_(shop) {
  if (root.systems().empty()) return;
  // A variable that is only in parities is of no use to the rest.
  const cnf& clauses = root.left().clauses;
  std::vector<std::int64_t> elsewhere(clauses.num_vars());
  shop.guard.poll(clauses.num_literals());
  for (const quanton literal : clauses.literals()) ++elsewhere[literal.var()];
  for (const std::uint32_t index : root.pool().parities()) {
    const excerpt& support = root.pool()[index].support;
    for (const quanton literal : support.clauses.literals())
      --elsewhere[support.names[literal.var()].var()];
  }
  std::vector<bool> matter(clauses.num_vars());
  for (variable var = 0; var < clauses.num_vars(); ++var) matter[var] = elsewhere[var] > 0;
  for (std::size_t source = 0; source < root.systems().size() && likely_.empty(); ++source) {
    likely_ = root.systems()[source].likely_facts(matter);
    source_ = source;
  }
}

std::optional<engine::derived_clause> fact_prover::prove_next() {
  const ticks before = shop_.guard.spent();
  const clause_view clause = likely_[next_++];
  const std::vector<quanton> denied = negations_of(clause);
  const std::optional<row_sum> sum =
      root_.systems()[source_].refute(denied, static_cast<std::uint32_t>(denied.size()));
  if (!sum || sum->rows.size() < least_rows_of_fact) return std::nullopt;
  sum_writer writer(root_.pool(), shop_);
  if (!writer.add(*sum, denied)) return std::nullopt;
  for (const quanton literal : denied) writer.written().add_premise({&literal, 1});
  writer.written().add_step({}, {});
  std::optional<proposal> reason =
      shop_.make_lemma(writer.written().finish(), shop_.guard.spent() - before);
  if (!reason) return std::nullopt;
  if (++shop_.counters.facts == most_facts) next_ = likely_.size();
  return engine::derived_clause{{clause.begin(), clause.end()}, std::move(*reason)};
}

}  // namespace bj::linear
