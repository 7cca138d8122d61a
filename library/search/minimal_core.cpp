// Minimal cores by deletion: each member is left out in turn, and is needed if the rest then have a
// model. If they have none, all that the refutation did not use goes too.

#include "library/search/minimal_core.h"

#include <algorithm>
#include <optional>

#include "library/search/core_minimizer.h"

namespace bj {

void minimize_failed(std::vector<quanton>& failed, lasting_search& search,
                     const lasting_search::setting& with) {
  watchdog& guard = search.guard();
  model_rotator rotator(search.formula(), guard);
  std::vector<need> needs(search.formula().num_codes());
  for (const quanton literal : failed) needs[literal.code()] = need::undecided;
  const auto is_proved = [&](quanton literal) { return needs[literal.code()] == need::proved; };
  // Those that are needed go first, so that a refutation does without the others if it can.
  while (std::stable_partition(failed.begin(), failed.end(), is_proved) != failed.end()) {
    const quanton tested = failed.back();
    const ticks before = guard.spent();
    solve_result result = search.decide(clause_view(failed).first(failed.size() - 1), with);
    if (result.answer == verdict::satisfiable) {
      needs[tested.code()] = need::proved;
      rotator.rotate(std::move(result.values), tested, needs, guard.spent() - before);
      continue;
    }
    std::erase_if(failed, [&](quanton literal) {
      if (!std::ranges::binary_search(result.failed, literal)) needs[literal.code()] = need::none;
      return needs[literal.code()] == need::none;
    });
  }
}

void minimize_core(std::vector<clause_range>& core, const cnf& formula, watchdog& guard,
                   const lasting_search::setting& with) {
  core_minimizer minimizer(core, formula, guard);
  std::optional<stop_reason> limit;
  try {
    minimizer.run(with);
  } catch (const stopped& early) {
    limit = early.reason;
  }
  variable member = 0;
  std::erase_if(core, [&](clause_range /*range*/) { return minimizer.is_dropped(member++); });
  if (limit) throw stopped(*limit);
}

}  // namespace bj
