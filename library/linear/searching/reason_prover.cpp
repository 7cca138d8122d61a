#include "library/linear/searching/reason_prover.h"

namespace bj::linear {
namespace {

constexpr std::size_t most_terms_in_reasons = 8'000'000;

}  // namespace

reason_prover::reason_prover(congruences reduced, const substitution& names, row_pool& pool,
                             sum_writer& writer, watchdog& guard)
    : names_(names),
      writer_(writer),
      given_(pool, 2, guard),
      reduced_(std::move(reduced), guard),
      is_solvable_(!given_.is_too_large() && !given_.run() && !reduced_.run()),
      facts_(reduced_.system().counts.size()) {}

std::optional<quanton> reason_prover::fact_for(std::uint32_t row) {
  if (facts_[row]) return facts_[row];
  const clause_view own = reduced_.system().counted.clauses[row];
  const std::vector<quanton> literals = compose({own.begin(), own.end()}, names_);
  const std::uint32_t count = reduced_.system().counts[row];
  const std::optional<row_sum> sum = given_.refute(literals, count + 1);
  if (!sum) return std::nullopt;
  const quanton fact = writer_.written().define_parity(literals, count);
  num_terms_ += sum->rows.size() + literals.size();
  if (writer_.add(*sum, std::array{~fact})) facts_[row] = fact;
  return facts_[row];
}

bool reason_prover::derive(clause_view reason) {
  if (!is_solvable_) return false;
  const std::vector<quanton> denied = negations_of(reason);
  const auto rows = reduced_.refute(denied, static_cast<std::uint32_t>(denied.size()));
  if (!rows) return false;
  std::vector<term> facts;
  for (const multiple& each : *rows) {
    const std::optional<quanton> fact = fact_for(each.row);
    if (!fact) return false;
    facts.push_back({1, *fact});
  }
  for (const quanton literal : denied) facts.push_back({1, image(names_, literal)});
  num_terms_ += facts.size();
  writer_.written().add_sum(compose({reason.begin(), reason.end()}, names_), 2, std::move(facts));
  return num_terms_ < most_terms_in_reasons;
}

}  // namespace bj::linear
