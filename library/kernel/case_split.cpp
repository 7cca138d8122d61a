#include "library/kernel/case_split.h"

#include <algorithm>
#include <array>

namespace bj {
namespace {

bool within(clause_view literals, const cnf& formula) {
  return std::ranges::all_of(literals,
                             [&](quanton literal) { return literal.var() < formula.num_vars(); });
}

bool well_formed(const case_split::symmetric_cases& cases, std::size_t units, const cnf& formula) {
  const auto is_map = [&](const substitution& map) {
    return map.size() == formula.num_vars() && within(map, formula);
  };
  const auto is_way = [&](const std::vector<std::uint32_t>& way) {
    return std::ranges::all_of(way, [&](auto link) { return link < cases.symmetries.size(); });
  };
  return cases.base.num_vars() == formula.num_vars() && within({&cases.choice, 1}, formula) &&
         std::ranges::all_of(cases.symmetries, is_map) && cases.ways.size() == units &&
         std::ranges::all_of(cases.ways, is_way);
}

/// Whether `formula`, which is the host of `checker`, implies all the units.
bool hold_by_symmetry(clause_view units, const case_split::symmetric_cases& cases,
                      const cnf& formula, use_check& checker, watchdog& guard) {
  if (!well_formed(cases, units.size(), formula)) return false;
  for (std::size_t at = 0; at < units.size(); ++at) {
    quanton refuted = cases.choice;
    for (const std::uint32_t link : cases.ways[at])
      refuted = image(cases.symmetries[link], refuted);
    if (refuted != ~units[at]) return false;
  }

  const bool same = cases.base == formula;
  const cnf& base = same ? formula : cases.base;
  std::optional<use_check> separate;
  use_check& in_base = same ? checker : separate.emplace(base, guard);
  if (!in_base.check(cases.first, {&cases.choice, 1})) return false;

  const substitution unmoved = identity(formula.num_vars());
  if (cases.closed) {
    const auto keeps_base = [&](const substitution& map) { return in_base.implies(base, map); };
    return std::ranges::all_of(cases.symmetries, keeps_base) &&
           (same || checker.implies(base, unmoved));
  }
  return std::ranges::all_of(cases.ways, [&](const std::vector<std::uint32_t>& way) {
    substitution map = unmoved;
    for (const std::uint32_t link : way) map = compose(std::move(map), cases.symmetries[link]);
    guard.poll((1 + way.size()) * map.size() / 4);
    return checker.implies(base, map);
  });
}

}  // namespace

bool is_refuted_by(const cnf& formula, const case_split& cases, watchdog& guard) {
  if (!within(cases.units, formula)) return false;
  use_check checker(formula, guard);
  const auto has_failed_negation = [&](quanton unit) {
    return checker.check_conflict(std::array{~unit}).has_value();
  };
  const bool units_hold =
      cases.branches ? hold_by_symmetry(cases.units, *cases.branches, formula, checker, guard)
                     : std::ranges::all_of(cases.units, has_failed_negation);
  return units_hold && checker.check(cases.last, cases.units).has_value();
}

}  // namespace bj
