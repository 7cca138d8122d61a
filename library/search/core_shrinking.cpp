#include "library/search/core_shrinking.h"

#include "library/brain/deducing_search.h"

namespace bj {
namespace {

constexpr ticks share_of_work = 32;
constexpr ticks budget_for_user = 20'000'000;

}  // namespace

void shrink_core(refutation& found, const cnf& formula, ticks work, bool for_user,
                 const deducing_options& first, std::size_t most_literals, watchdog& guard) {
  // A core that is most of its formula takes about as long to refute as the formula did.
  const bool much_smaller = found.core.size() < formula.size() / 2;
  const ticks budget = (much_smaller ? work / share_of_work : 0) +
                       (for_user && work < budget_for_user ? budget_for_user : 0);
  const ticks deadline = guard.spent() + budget;
  for (std::uint64_t round = 1; guard.spent() < deadline; ++round) {
    deducing_options options;
    options.track = tracking::bounded;
    options.may_spill = first.may_spill;
    options.record_limit = first.record_limit;
    options.record_memory = first.record_memory;
    options.seed = round;
    deducing_search again(options, guard);
    const ticks left = deadline - guard.spent();
    const cnf& core = found.proved->clauses;
    again.add(core);
    if (again.solve(left) != verdict::unsatisfiable) return;
    std::optional<refutation> smaller = again.refuted(core, most_literals, guard);
    if (!smaller || smaller->core.size() == found.core.size()) return;
    for (clause_index& index : smaller->core) index = found.core[index];
    found = std::move(*smaller);
  }
}

}  // namespace bj
