#include "library/training/finders/clause_shapes.h"

#include <algorithm>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

/// Lengths 1 to 5 each have a range of their own; then come 6 to 8, 9 to 12, and the rest.
int length_range(std::size_t length) {
  if (length <= 5) return static_cast<int>(std::max<std::size_t>(length, 1)) - 1;
  return length <= 8 ? 5 : length <= 12 ? 6 : 7;
}

}  // namespace

clause_shapes::clause_shapes(const cnf& clauses, watchdog& guard)
    : formula(clauses), holding(occurrences(clauses, guard)), degrees(clauses.num_codes()) {
  each_clause(clauses, guard, [&](clause_index, clause_view clause) {
    ++lengths[clause.size()];
    const int shift = 8 * length_range(clause.size());
    for (const quanton literal : clause) {
      literal_degrees& counts = degrees[literal.code()];
      if ((counts >> shift & 127) < 127) counts += literal_degrees{1} << shift;
    }
  });
}

bool clause_shapes::could_hold(const clause_shapes& other) const {
  return std::all_of(other.lengths.begin(), other.lengths.end(), [&](const auto& needed) {
    const auto have = lengths.find(needed.first);
    return have != lengths.end() && have->second >= needed.second;
  });
}

core_profile profile_of(const cnf& formula) {
  core_profile profile{};
  for (const clause_view clause : formula) ++profile[length_range(clause.size())];
  return profile;
}

}  // namespace bj
