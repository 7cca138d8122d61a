#include "library/training/tree/branching_tasks.h"

#include <algorithm>

#include "library/training/tree/branch_search.h"
#include "library/training/tree/flattening.h"
#include "library/training/tree/regular_part.h"

namespace bj {
namespace {

/// The first branching rule has the field to itself for this long, in ticks and for each literal.
constexpr ticks first_search_lead = 2'000'000;
constexpr ticks first_search_lead_per_literal = 100;
/// Its turns are cheaper while it is on its first way down, which is most of a lucky search.
constexpr double descent_price = 0.25;
/// In a further copy of training they stay cheap, or all copies would share their time alike.
constexpr double speciality_price = 1.0 / 16;
/// Each of the other rules gets this part of the memory that it does.
constexpr std::size_t memory_share_of_others = 6;
/// The ticks that making a goal canonical may take: so many for each literal, up to a limit.
constexpr ticks goal_effort = 250;
constexpr ticks most_canonical_work = 5'000'000;
/// About what a search's first node and the regular part take, for each literal.
constexpr ticks node_effort = 25;
constexpr ticks regular_part_effort = 50;

/// What the searches of one formula share.
struct subject {
  /// Null if it is a weaker formula, whose models mean nothing.
  const residual* whole = nullptr;
  cnf weaker;
  std::optional<std::vector<goal>> goals;

  const cnf& formula() const { return whole != nullptr ? whole->remaining : weaker; }
};

/// All of a search's steps follow from its goals, so these are numbered alike for each disguise.
std::vector<goal> goals_of(const cnf& formula, watchdog& guard) {
  std::vector<goal> goals;
  for (neuromap& part : components(formula, guard)) {
    const ticks budget = std::min(goal_effort * part.clauses.num_literals(), most_canonical_work);
    canon_cnf form = stabilizer(part.clauses, guard).canonical_form(budget);
    goals.push_back({{std::move(form.clauses), compose(form.to_source, part.to_host)}});
  }
  return goals;
}

class searching final : public training_task {
 public:
  searching(training_context& context, std::shared_ptr<subject> shared, branching_rule rule,
            double now)
      : context_(context), subject_(std::move(shared)), rule_(rule) {
    const ticks literals = subject_->formula().num_literals();
    due = now + (first() ? 0
                         : static_cast<double>(first_search_lead +
                                               first_search_lead_per_literal * literals));
    next_step = node_effort * literals;
  }

  report step() override {
    const ticks before = context_.guard.spent();
    std::optional<std::vector<goal>>& goals = subject_->goals;
    if (!goals) goals = goals_of(subject_->formula(), context_.guard);
    const ticks preparing = context_.guard.spent() - before;
    if (!search_) {
      search_ = std::make_unique<branch_search>(
          context_, *goals, rule_,
          branch_search::usual_bytes / (first() ? 1 : memory_share_of_others));
    }
    next_step = 0;

    const branch_search::state now = search_->step();
    if (search_->fruitful()) {
      context_.note_sign(structure::symmetric);
      context_.earn(2 * preparing);
    }
    price = first() && search_->descending() ? descent_price : 1;
    if (first() && context_.options.copy > 0) price = speciality_price;
    if (first() && search_->proving_crowd()) price = 0;
    report result{.finished = now != branch_search::state::running};
    if (now == branch_search::state::refuted) result.refuted = std::move(search_->result());
    if (now == branch_search::state::satisfied && subject_->whole != nullptr) {
      repair(result.values.emplace(std::move(search_->values())), subject_->whole->repairs);
    }
    return result;
  }

 private:
  bool first() const {
    return rule_ == branching_rules[context_.options.copy % branching_rules.size()];
  }

  training_context& context_;
  std::shared_ptr<subject> subject_;
  branching_rule rule_;
  std::unique_ptr<branch_search> search_;
};

task_list searches_on(training_context& context, subject formula, double now) {
  const auto shared = std::make_shared<subject>(std::move(formula));
  task_list tasks;
  for (const branching_rule rule : branching_rules) {
    tasks.push_back(std::make_unique<searching>(context, shared, rule, now));
  }
  return tasks;
}

/// Looks for a weaker formula with more symmetry.
class weakening final : public training_task {
 public:
  weakening(training_context& context, const cnf& formula) : context_(context), formula_(formula) {
    next_step = regular_part_effort * formula.num_literals();
    due = static_cast<double>(next_step) / 2;
  }

  report step() override {
    watchdog& guard = context_.guard;
    std::optional<cnf> part = flattened(lookahead(formula_, guard), guard);
    std::optional<cnf> regular = regular_part(part ? *part : formula_, guard);
    if (regular) part = std::move(regular);
    if (!part) return {.finished = true};
    cnf weaker = residual_of(lookahead(*part, guard), guard).remaining;
    // Most of an ordinary formula's regular part falls away with its monos.
    if (weaker.size() < part->size() / 2) return {.finished = true};
    context_.note_sign(structure::suggestive);
    return {.finished = true,
            .spawned = searches_on(context_, {nullptr, std::move(weaker), {}}, due)};
  }

 private:
  training_context& context_;
  const cnf& formula_;
};

}  // namespace

task_list branching_tasks(training_context& context, const residual& whole) {
  task_list tasks = searches_on(context, {&whole, {}, {}}, 0);
  tasks.push_back(std::make_unique<weakening>(context, whole.remaining));
  return tasks;
}

}  // namespace bj
