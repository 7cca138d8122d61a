#include "library/linear/row_pool.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj::linear {
namespace {

std::uint64_t hash_of_bound(clause_view literals, bool negated, std::uint32_t bound) {
  return hash_of_literals(literals, negated) + mix(~std::uint64_t{bound});
}

std::uint64_t hash_of_row(const row& hashed) {
  if (!hashed.is_parity) return hash_of_bound(hashed.literals(), false, hashed.bound);
  const auto negations = std::ranges::count_if(hashed.literals(), &quanton::negative);
  return hash_of_variables(hashed.literals()) + (negations + hashed.bound) % 2;
}

}  // namespace

bool row_pool::add(row found) {
  if (!known_.insert(hash_of_row(found)).second) return false;
  num_terms_ += found.size;
  rows_.push_back(std::move(found));
  is_discarded_.push_back(false);
  return true;
}

void row_pool::add_clauses(const cnf& formula, const std::vector<bool>& covered, watchdog& guard) {
  std::vector<bool> is_opposed(formula.num_codes());
  for (const bool against_clauses : {false, true}) {
    for (const std::uint32_t index : bounds()) {
      if ((rows_[index].written == row::form::clause) != against_clauses) continue;
      for (const quanton literal : rows_[index].literals()) is_opposed[(~literal).code()] = true;
    }
    each_clause(formula, guard, [&](clause_index index, clause_view clause) {
      const std::size_t opposed = std::ranges::count_if(
          clause, [&](quanton literal) { return is_opposed[literal.code()]; });
      if (covered[index] || (against_clauses ? 1 : 2) * opposed < clause.size()) return;
      guard.poll(4 + clause.size());
      if (known_.contains(hash_of_bound(clause, false, 1))) return;
      guard.poll(30);
      const auto size = static_cast<std::uint32_t>(clause.size());
      row made{{{}, {clause.begin(), clause.end()}}, size, 1, false, row::form::clause};
      made.support.clauses.add(identity(size));
      add(std::move(made));
    });
  }
}

std::vector<bool> row_pool::inner_variables(variable num_vars) const {
  std::vector<bool> is_inner(num_vars);
  for (const row& each : rows_) {
    if (each.written != row::form::encoded) continue;
    for (const quanton own : clause_view(each.support.names).subspan(each.size))
      is_inner[own.var()] = true;
  }
  return is_inner;
}

std::vector<std::uint32_t> row_pool::bounds() const {
  std::vector<std::uint32_t> found;
  for (std::uint32_t index = 0; index < size(); ++index) {
    if (!rows_[index].is_parity && !is_discarded_[index]) found.push_back(index);
  }
  return found;
}

std::vector<std::uint32_t> row_pool::parities() const {
  std::vector<std::uint32_t> found;
  for (std::uint32_t index = 0; index < size(); ++index) {
    if (rows_[index].is_parity && !is_discarded_[index]) found.push_back(index);
  }
  return found;
}

bool row_pool::are_parities_tight(variable num_vars) const {
  std::vector<bool> occurs(num_vars);
  std::size_t num_wide = 0;
  const std::vector<std::uint32_t> all = parities();
  for (const std::uint32_t index : all) {
    num_wide += rows_[index].size > 2 ? 1 : 0;
    for (const quanton literal : rows_[index].literals()) occurs[literal.var()] = true;
  }
  return static_cast<std::size_t>(std::ranges::count(occurs, true)) <
             all.size() + 2 * num_wide / 3 + 1 &&
         num_wide > 0;
}

std::vector<std::pair<std::uint32_t, std::uint32_t>> row_pool::equations(watchdog& guard) const {
  std::unordered_map<std::uint64_t, std::uint32_t> earlier;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> found;
  for (const std::uint32_t index : bounds()) {
    const row& half = rows_[index];
    guard.poll(10 + half.size);
    const auto other = earlier.find(hash_of_bound(half.literals(), true, half.size - half.bound));
    if (other != earlier.end()) found.emplace_back(other->second, index);
    earlier.emplace(hash_of_row(half), index);
  }
  return found;
}

}  // namespace bj::linear
