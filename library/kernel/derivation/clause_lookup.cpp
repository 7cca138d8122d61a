#include "library/kernel/derivation/clause_lookup.h"

#include <algorithm>
#include <array>
#include <bit>

namespace bj::proofs {

clause_lookup::clause_lookup(const cnf& clauses, const cnf& groups, watchdog& guard)
    : clauses_(clauses),
      slots_(std::bit_ceil(2 * std::size_t{clauses.size()} + 1)),
      groups_with_(groups.num_codes()),
      guard_(guard) {
  for (clause_index index = 0; index < clauses.size(); ++index) {
    asked_.assign(clauses[index]);
    find_asked() = {index + 1, static_cast<std::uint32_t>(asked_.members().size())};
  }
  for (const clause_view group : groups) {
    guard_.poll(group.size());
    asked_.assign(group);
    for (const quanton literal : asked_.members()) {
      groups_with_[literal.code()].push_back(groups_.size());
    }
    groups_.add(asked_.members());
  }
}

bool clause_lookup::has_clause(clause_view clause) {
  asked_.assign(clause);
  if (find_asked().number != 0) return true;
  return clause.size() == 2 && has_group(std::array{~clause[0], ~clause[1]});
}

bool clause_lookup::has_group(clause_view literals) {
  if (literals.size() < 2) return true;
  if (literals[0].code() >= groups_with_.size()) return false;
  asked_.assign(literals);
  return std::ranges::any_of(groups_with_[literals[0].code()], [&](clause_index index) {
    guard_.poll(groups_[index].size());
    const auto asked = [&](quanton literal) { return asked_.has(literal); };
    return std::ranges::count_if(groups_[index], asked) == std::ssize(literals);
  });
}

clause_lookup::slot& clause_lookup::find_asked() {
  for (std::uint64_t probe = asked_.hash();; ++probe) {
    guard_.poll(1 + asked_.members().size());
    slot& here = slots_[probe & (slots_.size() - 1)];
    if (here.number == 0) return here;
    if (here.distinct_literals != asked_.members().size()) continue;
    if (asked_.has_all(clauses_[here.number - 1])) return here;
  }
}

}  // namespace bj::proofs
