#include "library/stabilizer/alignment/alignment.h"

#include <algorithm>
#include <unordered_map>

#include "library/formula/occurrences.h"
#include "library/formula/random.h"
#include "library/stabilizer/alignment/by_colour.h"
#include "library/stabilizer/alignment/by_order.h"
#include "library/stabilizer/alignment/by_votes.h"
#include "library/stabilizer/alignment/outline.h"

namespace bj {
namespace {

constexpr clause_index sampled_clauses = 512;

/// Each way is tried only once the surer ones are stuck.
void pair_by_structure(const cnf& old, const cnf& now, bool may_share, aligning::pairing& pairs,
                       ticks deadline, watchdog& guard) {
  aligning::colour_pairing colours(old, now, pairs, guard);
  std::optional<aligning::vote_pairing> votes;
  const auto vote = [&](bool sharing) {
    if (colours.edited().empty() || pairs.size() == 0) return false;
    if (!votes) votes.emplace(old, now, pairs, guard);
    return votes->pair(colours.edited(), sharing, deadline);
  };
  for (bool goes_on = true; goes_on;) {
    goes_on = colours.refine(deadline) ||
              (guard.spent() < deadline &&
               (vote(false) || colours.break_ties() || (may_share && vote(true))));
  }
}

double share_kept(const cnf& old, const cnf& now, const substitution& map, watchdog& guard) {
  // Few clauses of the new formula get as far as the table.
  std::vector<bool> is_sampled(now.num_codes());
  std::unordered_map<std::uint64_t, std::uint32_t> sample;
  const auto hash_of = [](clause_view clause) {
    std::uint64_t hash = 0;
    for (const quanton literal : clause) hash += mix(literal.code());
    return hash;
  };
  random_source random(0);
  for (clause_index count = 0; count < sampled_clauses; ++count) {
    const clause_view clause = old[random.below(old.size())];
    const substitution mapped = compose({clause.begin(), clause.end()}, map);
    guard.poll(20 + clause.size());
    if (std::ranges::any_of(mapped, &quanton::constant)) continue;
    for (const quanton literal : mapped) is_sampled[literal.code()] = true;
    ++sample[hash_of(mapped)];
  }
  std::uint32_t kept = 0;
  each_clause(now, guard, [&](clause_index, clause_view clause) {
    if (!std::ranges::all_of(clause, [&](quanton each) { return is_sampled[each.code()]; })) return;
    if (auto found = sample.extract(hash_of(clause))) kept += found.mapped();
  });
  return static_cast<double>(kept) / sampled_clauses;
}

alignment align_formulas(const cnf& old, const cnf& now, bool only_in_order, ticks budget,
                         watchdog& guard) {
  if (old == now || old.empty()) {
    substitution map = identity(std::min(old.num_vars(), now.num_vars()));
    map.resize(old.num_vars(), quanton::falsity());
    return {std::move(map), 1};
  }
  const ticks deadline = guard.spent() + budget;
  aligning::pairing pairs(old.num_vars(), now.num_vars());
  aligning::pair_by_order(old, now, pairs, guard);
  if (2 * pairs.size() < old.num_vars()) {
    if (only_in_order) return {pairs.map(), 0};
    pair_by_structure(outline_of(old, guard), outline_of(now, guard), false, pairs, deadline,
                      guard);
  }
  if (pairs.size() < old.num_vars() && guard.spent() < deadline) {
    pair_by_structure(old, now, true, pairs, deadline, guard);
  }
  return {pairs.map(), share_kept(old, now, pairs.map(), guard)};
}

}  // namespace

alignment align(const cnf& old, const cnf& now, ticks budget, watchdog& guard) {
  return align_formulas(old, now, false, budget, guard);
}

alignment align_in_order(const cnf& old, const cnf& now, ticks budget, watchdog& guard) {
  return align_formulas(old, now, true, budget, guard);
}

alignment align_gates(const cnf& old, const cnf& now, ticks budget, watchdog& guard) {
  aligning::pairing pairs(old.num_vars(), now.num_vars());
  pair_by_structure(old, now, false, pairs, guard.spent() + budget, guard);
  return {pairs.map(), old.empty() ? 1 : share_kept(old, now, pairs.map(), guard)};
}

}  // namespace bj
