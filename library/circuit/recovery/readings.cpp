#include "library/circuit/recovery/readings.h"

#include <algorithm>
#include <iterator>
#include <unordered_set>

#include "library/circuit/recovery/definition_finder.h"
#include "library/formula/occurrences.h"

namespace bj::circuits {
namespace {

/// A variable with more clauses is crowded: it waits until those of its readers are accounted for.
constexpr std::size_t most_uncrowded = 48;
constexpr ticks head_start = 2'000'000;
/// With up to so many, all are searched if those that are left over give nothing.
constexpr std::size_t most_tried_whole = 200;

bool has_variable(clause_view clause, variable var) {
  return std::ranges::any_of(clause, [&](quanton literal) { return literal.var() == var; });
}

/// `some` has the clauses that no reading covers. This adds the others that have hardly any further
/// variable, since a reading may be a false one. `near` is all false, before and after.
void add_near(const cnf& formula, std::span<const clause_index> clauses,
              const std::vector<bool>& covered, std::vector<bool>& near,
              std::vector<clause_index>& some, watchdog& guard) {
  const std::size_t num_uncovered = some.size();
  const auto mark = [&](bool value) {
    for (const clause_index at : std::span(some).first(num_uncovered)) {
      if (is_wide(formula[at])) continue;
      guard.poll(formula[at].size());
      for (const quanton literal : formula[at]) near[literal.var()] = value;
    }
  };
  mark(true);
  const auto is_far = [&](quanton literal) { return !near[literal.var()]; };
  for (const clause_index at : clauses) {
    guard.poll(2);
    if (!covered[at] || is_wide(formula[at])) continue;
    if (std::ranges::count_if(formula[at], is_far) < 2) some.push_back(at);
  }
  mark(false);
}

}  // namespace

flat_lists<clause_index> clauses_by_variable(const cnf& formula, watchdog& guard) {
  return {formula.num_vars(), [&](const auto& add) {
            each_clause(formula, guard, [&](clause_index index, clause_view clause) {
              for (const quanton literal : clause) add(literal.var(), index);
            });
          }};
}

readings find_readings(const cnf& formula, const flat_lists<clause_index>& by_variable,
                       watchdog& guard) {
  readings found;
  definition_finder finder(formula, head_start, guard);
  std::vector<bool> covered(formula.size());
  variable output = 0;
  const definition_finder::receiver keep = [&](std::span<const clause_index> clauses) {
    found.add(output, clauses);
    for (const clause_index at : clauses) covered[at] = true;
  };

  std::vector<variable> crowded;
  std::vector<bool> is_crowded(formula.num_vars());
  for (output = 0; output < formula.num_vars(); ++output) {
    const std::span<const clause_index> own = by_variable[output];
    if (own.size() < 2 || (own.size() <= most_uncrowded && finder.find(output, own, keep)))
      continue;
    crowded.push_back(output);
    is_crowded[output] = true;
  }

  std::vector<clause_index> some;
  std::vector<bool> near(formula.num_vars());
  std::ranges::stable_sort(crowded, {}, [&](variable var) { return by_variable[var].size(); });
  for (const variable var : crowded) {
    output = var;
    const readings::index known = found.size();
    some.clear();
    std::ranges::copy_if(by_variable[var], std::back_inserter(some),
                         [&](clause_index at) { return !covered[at]; });
    finder.find(var, some, keep);
    if (found.size() == known && !some.empty()) {
      add_near(formula, by_variable[var], covered, near, some, guard);
      finder.find(var, some, keep);
    }
    if (found.size() == known && by_variable[var].size() > most_uncrowded &&
        by_variable[var].size() <= most_tried_whole) {
      finder.find(var, by_variable[var], keep);
    }
    guard.poll(by_variable[var].size() / 2);
  }

  // The gate of a crowded variable may have been covered as that of an input, as a parity is.
  std::unordered_set<std::uint64_t> met;
  for (readings::index which = 0, end = found.size(); which < end; ++which) {
    guard.poll(2 + found.clauses(which).size());
    if (is_wide(formula[found.clauses(which)[0]])) continue;
    some.assign(found.clauses(which).begin(), found.clauses(which).end());
    for (const quanton literal : formula[some[0]]) {
      output = literal.var();
      if (!is_crowded[output] || output == found.output(which)) continue;
      const auto has_output = [&](clause_index at) { return has_variable(formula[at], output); };
      if (!std::ranges::all_of(some, has_output)) continue;
      if (met.insert(std::uint64_t{output} << 32 | std::ranges::min(some)).second) {
        finder.find(output, some, keep);
      }
    }
  }
  return found;
}

}  // namespace bj::circuits
