#include "library/kernel/entailment.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj {
namespace {

struct defining_clause {
  quanton output;
  clause_index position = 0;
};

/// `clauses` have one output variable. Each with one sign of it must have a literal whose negation
/// is in each with the other.
bool never_conflict(const cnf& premises, std::span<const defining_clause> clauses,
                    std::vector<bool>& marked, watchdog& guard) {
  const variable output = clauses[0].output.var();
  const auto clashes = [&](quanton literal) {
    return literal.var() != output && marked[(~literal).code()];
  };
  const auto first_negative = std::ranges::partition_point(
      clauses, [](const defining_clause& each) { return !each.output.negative(); });
  for (const defining_clause& one : std::span(clauses.begin(), first_negative)) {
    for (const quanton literal : premises[one.position]) marked[literal.code()] = true;
    const bool all_clash =
        std::all_of(first_negative, clauses.end(), [&](const defining_clause& other) {
          guard.poll(1 + premises[other.position].size() / 4);
          return std::ranges::any_of(premises[other.position], clashes);
        });
    for (const quanton literal : premises[one.position]) marked[literal.code()] = false;
    if (!all_clash) return false;
  }
  return true;
}

bool are_definitions(const cnf& premises, std::vector<defining_clause> clauses, watchdog& guard) {
  std::ranges::sort(clauses, {}, &defining_clause::output);
  guard.poll(4 * clauses.size());
  std::vector<bool> marked(premises.num_codes());
  for (auto first = clauses.begin(); first != clauses.end();) {
    const auto last = std::find_if(first, clauses.end(), [&](const defining_clause& each) {
      return each.output.var() != first->output.var();
    });
    if (!never_conflict(premises, {first, last}, marked, guard)) return false;
    first = last;
  }
  return true;
}

}  // namespace

cnf entailment::statement(const cnf& premises, const cnf& conclusions) {
  BJ_REQUIRE(!conclusions.empty() && conclusions.num_vars() <= premises.num_vars());
  cnf stated = premises;
  stated.reserve(premises.size() + conclusions.num_literals() + 1,
                 premises.num_literals() + 2 * conclusions.num_literals() + conclusions.size());
  std::vector<quanton> selectors;
  for (const clause_view conclusion : conclusions) {
    const quanton selector = selectors.emplace_back(stated.new_variable(), false);
    for (const quanton literal : conclusion) stated.add({~selector, ~literal});
  }
  stated.add(selectors);
  return stated;
}

entailment::entailment(lemma_ref proved, watchdog& guard) : proved_(std::move(proved)) {
  BJ_REQUIRE(proved_->at_most_one.empty());
  if (read_layout(guard)) return;
  own_premises_.reset();
  conclusions_ = {};
  conclusions_.close();
}

bool entailment::read_layout(watchdog& guard) {
  const cnf& all = proved_->clauses;
  if (all.empty()) return false;
  const clause_index last = all.size() - 1;
  const clause_view selectors = all[last];
  if (selectors.empty() || selectors.size() > all.num_vars()) return false;
  const auto num_vars = static_cast<variable>(all.num_vars() - selectors.size());
  for (variable at = 0; at < selectors.size(); ++at) {
    if (selectors[at] != quanton(num_vars + at, false)) return false;
  }
  guard.poll(all.num_literals());
  const auto is_plain = [&](quanton literal) { return literal.var() < num_vars; };
  cnf& premises = own_premises_.emplace(num_vars);
  clause_index next = 0;
  while (next < last && std::ranges::all_of(all[next], is_plain)) premises.add(all[next++]);
  conclusions_ = cnf(num_vars);
  for (const quanton selector : selectors) {
    for (; next < last && all[next].size() == 2 && all[next][0] == ~selector; ++next) {
      if (!is_plain(all[next][1])) return false;
      conclusions_.push(~all[next][1]);
    }
    conclusions_.close();
  }
  return next == last;
}

std::optional<std::vector<clause_index>> entailment::holding(const substitution& map,
                                                             use_check& host,
                                                             watchdog& guard) const {
  const cnf& all = premises();
  if (map.size() != all.num_vars()) return std::nullopt;
  const auto is_left_out = [&](quanton literal) { return map[literal.var()].constant(); };
  cnf kept(all.num_vars());
  std::vector<defining_clause> dropped;
  for (clause_index position = 0; position < all.size(); ++position) {
    const clause_view clause = all[position];
    guard.poll(1 + clause.size() / 2);
    if (std::ranges::none_of(clause, is_left_out)) {
      kept.add(clause);
      continue;
    }
    const quanton highest = std::ranges::max(clause);
    if (!is_left_out(highest)) return std::nullopt;
    dropped.push_back({highest, position});
  }
  if (!are_definitions(all, std::move(dropped), guard) || !host.implies(kept, map)) {
    return std::nullopt;
  }
  std::vector<clause_index> positions;
  for (clause_index position = 0; position < conclusions_.size(); ++position) {
    if (std::ranges::none_of(conclusions_[position], is_left_out)) positions.push_back(position);
  }
  return positions;
}

}  // namespace bj
