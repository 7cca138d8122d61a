#include "library/models/marking.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "library/formula/assertion.h"

namespace bj {

std::string mark_roles(cnf& component, std::span<const variable> variables,
                       const weighting& weights, watchdog& guard) {
  // The other roles are the ranks of the factors.
  constexpr std::uint32_t hidden = 0;
  std::vector<std::pair<std::uint32_t, quanton>> roles;
  for (variable var = 0; var < variables.size(); ++var) {
    for (const bool negative : {false, true}) {
      if (!weights.is_shown(variables[var])) {
        roles.emplace_back(hidden, quanton(var, negative));
      } else if (const std::uint32_t rank = weights.rank({variables[var], negative}); rank != 0) {
        roles.emplace_back(rank, quanton(var, negative));
      }
    }
  }
  if (roles.empty()) return {};
  guard.poll(component.size() / 4 + 4 * roles.size());
  for (const clause_view clause : component) BJ_REQUIRE(clause.size() > 1);
  std::sort(roles.begin(), roles.end());

  std::string text;
  quanton mark(component.new_variable(), false);
  component.add({mark});
  for (std::size_t at = 0; at < roles.size(); ++at) {
    const auto [role, literal] = roles[at];
    if (at == 0 || role != roles[at - 1].first) {
      const quanton before = std::exchange(mark, quanton(component.new_variable(), false));
      component.add({~before, mark});
      text += ' ' + (role == hidden ? "hidden" : weights.factor_of_rank(role).decimal(guard));
    }
    component.add({literal, mark});
  }
  return text;
}

}  // namespace bj
