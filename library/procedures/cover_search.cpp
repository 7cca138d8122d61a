#include "library/procedures/cover_search.h"

#include <bit>
#include <limits>

#include "library/formula/assertion.h"

namespace bj {
namespace {

std::uint64_t bit_of(quanton literal) { return std::uint64_t{1} << literal.code(); }

quanton lowest_of(std::uint64_t literals) {
  return quanton::from_code(static_cast<std::uint32_t>(std::countr_zero(literals)));
}

}  // namespace

cover_search::cover_search(const cnf& formula, bool records, watchdog& guard)
    : formula_(formula),
      records_(records),
      guard_(guard),
      matrix_(formula, guard),
      covered_(matrix_, formula.num_vars()),
      clauses_(formula.size()) {
  BJ_REQUIRE(formula.num_codes() <= std::numeric_limits<literal_set>::digits);
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    for (const quanton literal : clause) clauses_[index] |= bit_of(literal);
  });
}

std::optional<model> cover_search::run(std::uint64_t& laps) {
  while (const std::optional<clause_index> tightest = tightest_uncovered_clause()) {
    const literal_set open = clauses_[*tightest] & ~false_literals_;
    if (open != 0) {
      choose({lowest_of(open), std::nullopt});
      continue;
    }
    ++laps;
    latest_ = {clauses_[*tightest], *tightest};
    if (!turn_back()) return std::nullopt;
  }
  model values(formula_.num_vars());
  for (const choice& made : choices_) values[made.literal.var()] = !made.literal.negative();
  return values;
}

std::optional<clause_index> cover_search::tightest_uncovered_clause() {
  std::optional<clause_index> tightest;
  int fewest = std::numeric_limits<int>::max();
  const std::span<const cover_matrix::word> covered = covered_.of_first(choices_.size());
  for (std::size_t at = 0; at < covered.size() && fewest > 0; ++at) {
    guard_.poll(1 + std::popcount(~covered[at]) / 2);
    for (cover_matrix::word left = ~covered[at]; left != 0; left &= left - 1) {
      const std::size_t index = at * cover_matrix::word_bits + std::countr_zero(left);
      if (index >= clauses_.size()) break;
      const int open = std::popcount(clauses_[index] & ~false_literals_);
      if (open < fewest) {
        fewest = open;
        tightest = static_cast<clause_index>(index);
      }
    }
  }
  return tightest;
}

void cover_search::choose(const choice& next) {
  covered_.place(choices_.size(), next.literal);
  false_literals_ |= bit_of(~next.literal);
  choices_.push_back(next);
}

/// Undoes choices up to the last one that `latest_` blames and that has a side left, and takes that
/// side. False if there is none; `latest_` is then the empty clause.
bool cover_search::turn_back() {
  while (!choices_.empty()) {
    const choice last = choices_.back();
    choices_.pop_back();
    false_literals_ &= ~bit_of(~last.literal);
    if ((latest_.literals & bit_of(~last.literal)) == 0) continue;
    if (!last.first_side) {
      choose({~last.literal, latest_});
      return true;
    }
    const literal_set rest = (latest_.literals | last.first_side->literals) & false_literals_;
    const std::size_t source = clauses_.size() + resolvents_.size();
    if (records_) resolvents_.push_back({rest, last.first_side->source, latest_.source});
    latest_ = {rest, source};
  }
  return false;
}

refutation_evidence cover_search::evidence() const {
  BJ_REQUIRE(records_ && latest_.literals == 0);
  std::vector<bool> used(clauses_.size() + resolvents_.size());
  used[latest_.source] = true;
  for (std::size_t step = resolvents_.size(); step-- > 0;) {
    guard_.poll(1);
    if (!used[clauses_.size() + step]) continue;
    used[resolvents_[step].first_parent] = true;
    used[resolvents_[step].second_parent] = true;
  }

  refutation_evidence found;
  for (clause_index index = 0; index < clauses_.size(); ++index) {
    if (used[index]) found.core.push_back(index);
  }
  for (std::size_t step = 0; step < resolvents_.size(); ++step) {
    guard_.poll(4);
    if (!used[clauses_.size() + step]) continue;
    for (literal_set left = resolvents_[step].literals; left != 0; left &= left - 1) {
      found.steps.push(lowest_of(left));
    }
    found.steps.close();
  }
  // The formula itself holds the empty clause.
  if (found.steps.empty()) found.steps.close();
  return found;
}

}  // namespace bj
