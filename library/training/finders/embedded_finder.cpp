#include "library/training/finders/embedded_finder.h"

#include <algorithm>

namespace bj {
namespace {

constexpr std::size_t most_open_attempts = 8;
constexpr ticks slice = 200'000;
/// What reading a lemma from the skeleton takes, apart from its size.
constexpr ticks reading_cost = 25'000;
/// An attempt earns back this many times its ticks for its share of the core that has found a
/// place.
constexpr double reward_for_progress = 2;
constexpr ticks rewarded_in_any_case = 4'000'000;
/// A core that was easy to refute by itself can be hard among other clauses.
constexpr ticks least_patience = 50'000'000;

}  // namespace

embedded_finder::embedded_finder(training_context& context, const cnf& target,
                                 std::vector<digest> cores)
    : context_(context), target_(target, context.guard), cores_(std::move(cores)) {}

void embedded_finder::open_next_core() {
  ++context_.counters.embedded.tries;
  lemma_ref core = context_.lemmas.store().find(cores_[next_core_++]);
  context_.guard.poll(reading_cost);
  if (!core || core->clauses.empty() || !context_.may_cite(core)) return;
  context_.guard.poll(4 * core->clauses.num_literals());
  auto opened = std::make_unique<attempt>(std::move(core), context_.guard);
  if (opened->shapes.lengths.contains(0) || !target_.could_hold(opened->shapes) ||
      opened->dense.clauses.num_vars() > target_.formula.num_vars()) {
    ++context_.counters.quick_discards;
    return;
  }
  opened->search.emplace(opened->shapes, target_, context_.guard);
  attempts_.push_back(std::move(opened));
}

std::optional<checked_use> embedded_finder::step() {
  const ticks before = context_.guard.spent();
  const auto charge = [&](ticks& account) {
    const ticks spent = context_.guard.spent() - before;
    account += spent;
    context_.counters.embedded.work += spent;
    return spent;
  };
  if (next_core_ < cores_.size() && attempts_.size() < most_open_attempts &&
      (attempts_.empty() || opening_work_ < matching_work_)) {
    open_next_core();
    charge(opening_work_);
    return std::nullopt;
  }
  const auto chosen =
      std::min_element(attempts_.begin(), attempts_.end(),
                       [](auto& one, auto& other) { return one->burden < other->burden; });
  attempt& current = **chosen;
  const embedding_search::status result = current.search->run(slice);
  const ticks spent = charge(matching_work_);
  const double progress = current.search->progress();
  current.spent += spent;
  current.burden += static_cast<double>(spent) * (1.05 - progress);
  // The reward stops well short of what refuting the core took, which is all that a match saves.
  if (current.spent < rewarded_in_any_case + current.core->work / 16) {
    context_.earn(static_cast<ticks>(reward_for_progress * progress * static_cast<double>(spent)));
  }

  std::optional<checked_use> closed;
  if (result == embedding_search::status::found) {
    const substitution to_dense = inverse(current.dense.to_host, current.core->clauses.num_vars());
    closed = context_.check(context_.formula_check(),
                            {current.core, compose(to_dense, current.search->renaming())}, {});
  }
  if (result != embedding_search::status::undecided ||
      current.spent > least_patience + current.core->work) {
    attempts_.erase(chosen);
  }
  return closed;
}

}  // namespace bj
