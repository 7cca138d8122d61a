#include "library/linear/recovery/neighbourhood.h"

#include <array>

namespace bj::linear {

bool neighbourhood::has(clause_view wanted) const {
  const quanton rarest =
      std::ranges::min(wanted, {}, [&](quanton literal) { return count(literal); });
  return any_with(rarest, [&](clause_view clause) {
    return clause.size() == wanted.size() && std::ranges::is_permutation(clause, wanted);
  });
}

bool neighbourhood::has_converse(clause_view clause) const {
  const auto [rarer, other] =
      std::minmax({~clause[0], ~clause[1]},
                  [&](quanton one, quanton another) { return count(one) < count(another); });
  return any_with(
      rarer, [wanted = other](clause_view each) { return std::ranges::count(each, wanted) > 0; });
}

std::optional<std::size_t> neighbourhood::carry_in(clause_view clause) const {
  for (std::size_t at = 0; at < 3; ++at) {
    quanton one = clause[(at + 1) % 3];
    quanton other = clause[(at + 2) % 3];
    if (count(one) > count(other)) std::swap(one, other);
    const bool adds = any_with(one, [&](clause_view alone) {
      const bool is_short =
          alone.size() == 2 || (alone.size() == 3 && std::ranges::count(alone, clause[at]) > 0);
      if (!is_short || std::ranges::count(alone, other) > 0) return false;
      std::array<quanton, 3> twin;
      std::ranges::replace_copy(alone, twin.begin(), one, other);
      return has(clause_view(twin).first(alone.size()));
    });
    if (adds) return at;
  }
  return std::nullopt;
}

}  // namespace bj::linear
