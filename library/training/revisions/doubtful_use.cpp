#include "library/training/revisions/doubtful_use.h"

#include <algorithm>
#include <array>

#include "library/brain/deducing_search.h"
#include "library/formula/occurrences.h"
#include "library/kernel/entailment.h"

namespace bj {
namespace {

/// In clauses.
constexpr std::array<std::size_t, 5> doubt_windows{64, 256, 1024, 4096, 16384};
constexpr ticks doubt_search = 2'000'000;

}  // namespace

doubtful_use::doubtful_use(proposal use, std::vector<clause_index> doubtful, const cnf& host,
                           proof_log& log, watchdog& guard)
    : use_(std::move(use)),
      doubtful_(std::move(doubtful)),
      host_(host),
      log_(log),
      guard_(guard),
      occurrences_(occurrences(host, guard)),
      inward_(host.num_vars(), quanton::falsity()),
      in_window_(host.size()) {}

doubtful_use::state doubtful_use::step() {
  if (doubtful_.empty()) return conclude();
  const clause_view stated = used().clauses[doubtful_.back()];
  std::vector<quanton> claim = compose({stated.begin(), stated.end()}, use_.map);
  verdict answer = verdict::unsatisfiable;
  if (tidy_up(claim)) {
    const window part = window_around(claim, doubt_windows[widenings_]);
    answer = search(part, doubt_search);
    if (answer != verdict::unsatisfiable && part.is_whole) return state::failed;
  }
  if (answer == verdict::unsatisfiable) {
    doubtful_.pop_back();
    widenings_ = 0;
  } else if (++widenings_ == doubt_windows.size()) {
    return state::failed;
  }
  return state::running;
}

doubtful_use::window doubtful_use::window_around(clause_view claim, std::size_t most_clauses) {
  window part;
  const auto admit = [&](quanton literal) {
    if (inward_[literal.var()].constant()) {
      inward_[literal.var()] = quanton(static_cast<variable>(part.names.size()), false);
      part.names.emplace_back(literal.var(), false);
    }
    return image(inward_, literal);
  };
  for (const quanton literal : claim) part.denial.push_back(~admit(literal));
  std::vector<clause_index> seen;
  std::vector<quanton> clause;
  std::size_t next = 0;
  for (; next < part.names.size() && seen.size() < most_clauses; ++next) {
    for (const bool negative : {false, true}) {
      // A wire that all the others read must not fill the window.
      const std::span<const clause_index> all = occurrences_[(part.names[next] ^ negative).code()];
      for (const clause_index index : all.first(std::min(all.size(), most_clauses / 4))) {
        if (in_window_[index]) continue;
        in_window_[index] = true;
        seen.push_back(index);
        guard_.poll(4 * host_[index].size());
        clause.assign(host_[index].begin(), host_[index].end());
        if (!tidy_up(clause) || clause.size() < host_[index].size()) continue;
        for (quanton& literal : clause) literal = admit(literal);
        part.clauses.add(clause, given_id(index));
      }
    }
  }
  part.is_whole = seen.size() == host_.size();
  for (const quanton name : part.names) inward_[name.var()] = quanton::falsity();
  for (const clause_index index : seen) in_window_[index] = false;
  return part;
}

verdict doubtful_use::search(const window& part, ticks budget) {
  proof_log renaming(log_, part.names);
  deducing_search prover({}, guard_, &renaming);
  prover.import(part.clauses, 0);
  const verdict answer = prover.solve(budget, part.denial);
  guard_.poll(0);
  if (answer != verdict::unsatisfiable) return answer;
  std::vector<quanton> clause = compose(prover.failed(), part.names);
  for (quanton& literal : clause) literal = ~literal;
  proved_.add(clause, prover.derive_failure());
  return answer;
}

doubtful_use::state doubtful_use::conclude() {
  cnf host = host_;
  for (const clause_view clause : proved_.clauses) host.add(clause);
  use_check checker(host, guard_);
  const entailment whole(use_.used, guard_);
  const std::optional<std::vector<clause_index>> holding = whole.holding(use_.map, checker, guard_);
  if (!holding || holding->empty() || !whole.conclusions()[holding->front()].empty()) {
    return state::failed;
  }
  std::vector<clause_id> hints;
  for (const clause_index index : checker.relied_on()) {
    hints.push_back(index < host_.size() ? given_id(index) : proved_.ids[index - host_.size()]);
  }
  cnf refutation;
  refutation.close();
  empty_clause_ = log_.derive_by_entailment(use_, hints, refutation).front();
  return state::proved;
}

}  // namespace bj
