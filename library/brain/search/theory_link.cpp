#include "library/brain/search/theory_link.h"

#include <algorithm>

namespace bj {

theory_link::theory_link(brain& state, decision_heuristic& decisions, theory& consulted,
                         clause_index num_given)
    : brain_(state), decisions_(decisions), theory_(consulted), num_given_(num_given) {
  for (variable var = 0; var < consulted.num_variables(); ++var) brain_.flags(var).frozen = true;
}

theory_link::outcome theory_link::consult() {
  reasons_.clear();
  theory_.propagate(brain_.trail(), reasons_);
  const clause_index first = std::exchange(num_given_, num_given_ + reasons_.size());
  const std::uint32_t level = brain_.level();
  const auto lateness = [&](quanton literal) {
    return brain_.is_false(literal) ? brain_.signal(literal.var()).level : level + 1;
  };
  // Going back voids the reasons that are left.
  for (clause_index at = 0; at < reasons_.size() && brain_.level() == level; ++at) {
    clause_.assign(reasons_[at].begin(), reasons_[at].end());
    brain_.meter.charge(2 + clause_.size() / 2);
    const auto two = clause_.begin() + std::min<long>(2, std::ssize(clause_));
    std::ranges::partial_sort(clause_, two, std::greater(), lateness);
    const std::uint32_t forced_at = clause_.size() < 2 ? 0 : lateness(clause_[1]);
    decisions_.backtrack(forced_at);
    if (forced_at == 0) {
      brain_.insert(clause_, given_id(first + at), true, 1);
      continue;
    }
    const neuron_ref reason = brain_.borrow(clause_, given_id(first + at));
    if (brain_.is_false(clause_[0])) return {true, reason};
    brain_.fire(clause_[0], cause::of(reason));
  }
  return {!reasons_.empty()};
}

}  // namespace bj
