#include "library/training/training_search.h"

#include <algorithm>

#include "library/formula/assertion.h"
#include "library/training/flattening.h"
#include "library/training/pigeonhole.h"
#include "library/training/regular_part.h"
#include "library/training/variant_finder.h"

namespace bj {
namespace {

constexpr std::size_t most_cores = 256;
constexpr ticks free_matching = 3'000'000;
constexpr ticks crowding_slice = 200'000;
/// A finder's turns cost one more time over for each this many ticks that it has had in vain.
constexpr ticks finder_patience = 8'000'000;
/// The first branching rule has the field to itself for this long, in ticks and for each literal.
constexpr ticks head_start = 2'000'000;
constexpr ticks head_start_per_literal = 100;
/// While a search is on its first way down, its turns count for this many times less.
constexpr ticks descent_discount = 4;
/// The ticks for each literal that making a goal canonical may take.
constexpr ticks canonical_effort = 250;
/// About what a search's first node and the regular part take, for each literal.
constexpr ticks node_effort = 25;
constexpr ticks regular_part_effort = 50;
/// An answer is stored if it took this many times what storing it takes.
constexpr ticks least_gain = 4;
constexpr ticks cheap_to_remember = 2'000'000;
constexpr ticks least_work_to_remember = 200'000;

/// All of a search's steps follow from its goals, so these are numbered alike for each disguise.
std::vector<goal> goals_of(const cnf& formula, watchdog& guard) {
  std::vector<goal> goals;
  for (neuromap& part : components(formula, guard)) {
    stabilizer sorter(part.clauses, guard);
    const ticks budget = canonical_effort * std::min<ticks>(part.clauses.num_literals(), 20'000);
    canon_cnf form = sorter.canonical_form(budget);
    goals.push_back({{std::move(form.clauses), compose(form.to_source, part.to_host)}});
  }
  return goals;
}

}  // namespace

training_search::training_search(training_context& context) : context_(context), memory_(context) {}

verdict training_search::recall() {
  remembered_answers::answer found = memory_.recall();
  recalled_ = found.refuted || found.values;
  if (found.refuted) settle(std::move(*found.refuted), finder_kind::equal);
  if (found.values) {
    ++context_.counters.remembered_models;
    context_.trace({.what = trace_event::kind::satisfied});
    values_ = std::move(*found.values);
    answer_ = verdict::satisfiable;
  }
  return answer_;
}

verdict training_search::step() {
  if (!started_) {
    start();
    return answer_;
  }
  const auto next = std::min_element(tasks_.begin(), tasks_.end());
  next->first_step = 0;
  const ticks before = context_.guard.spent();
  const bool goes_on = next->step(*next);
  next->due +=
      next->cost * (context_.guard.spent() - before) / (next->discounted ? descent_discount : 1);
  if (!goes_on) tasks_.erase(next);
  return answer_;
}

ticks training_search::next_step() const {
  return tasks_.empty() ? 0 : std::min_element(tasks_.begin(), tasks_.end())->first_step;
}

/// Null if propagation alone refutes the formula.
const reduction* training_search::reduced() {
  if (!reduced_) {
    const prober state(memory_.clean(), context_.guard);
    if (state.consistent()) reduced_ = std::make_shared<reduction>(reduce(state, context_.guard));
  }
  return reduced_.get();
}

void training_search::start() {
  started_ = true;
  if (reduced() == nullptr) {
    std::optional<evidence> needs = context_.formula_check().check_conflict({});
    if (!needs) return;
    ++context_.counters.laps;
    context_.trace({.what = trace_event::kind::conflict});
    settle({{}, std::move(*needs)}, std::nullopt);
    return;
  }
  if (context_.options.find) add_core_finders();
  if (context_.options.crowded_finder) add_crowded_finder();
  add_searches(reduced_, 0);
  add_regular_part();
}

void training_search::add_core_finders() {
  std::vector<digest> cores =
      context_.lemmas.store().cores_within(profile_of(memory_.clean()), most_cores);
  if (context_.options.variant_finder && !cores.empty()) {
    variant_search variant = find_variant(context_, *reduced_);
    context_.earned += context_.counters.variant.work;
    if (variant.found) {
      settle(std::move(*variant.found), finder_kind::variant);
      return;
    }
    std::stable_partition(cores.begin(), cores.end(), [&](const digest& core) {
      return std::count(variant.near_misses.begin(), variant.near_misses.end(), core) > 0;
    });
  }
  if (!context_.options.embedded_finder || cores.empty()) return;
  auto finder = std::make_shared<embedded_finder>(context_, memory_.clean(), std::move(cores));
  tasks_.push_back({[this, finder](task& self) {
    const ticks before = context_.guard.spent();
    if (auto closed = finder->step()) settle(std::move(*closed), finder_kind::embedded);
    const ticks spent = context_.counters.embedded.work;
    // It goes first, but a full skeleton must not use up the start of the other tasks.
    if (spent < free_matching) context_.earned += context_.guard.spent() - before;
    self.cost = spent < free_matching ? 0 : 1 + spent / finder_patience;
    return !finder->exhausted();
  }});
}

void training_search::add_crowded_finder() {
  struct crowding {
    crowding(const cnf& formula, watchdog& guard) : state(formula, guard), finder(state, guard) {}
    prober state;
    crowded_finder finder;
    ticks spent = 0;
    std::optional<branch_search> proof;
  };
  auto work = std::make_shared<crowding>(reduced_->remaining, context_.guard);
  if (work->finder.promising()) outlook_ = std::max(outlook_, outlook::crowded);
  tasks_.push_back({[this, work](task& self) {
    const ticks before = context_.guard.spent();
    if (work->proof) {
      // Proving the pigeonhole lemma is sure to succeed, so it keeps the processor.
      const bool goes_on = advance(*work->proof, nullptr);
      context_.earned += 2 * (context_.guard.spent() - before);
      matched_ = answer_ != verdict::unknown;
      return goes_on;
    }
    std::optional<crowd> found;
    {
      const finder_try attempt(context_.counters.crowded, context_.guard);
      found = work->finder.find(crowding_slice);
    }
    work->spent += context_.guard.spent() - before;
    self.cost = (work->finder.promising() ? 1 : 8) * (1 + work->spent / finder_patience);
    if (!found) return !work->finder.exhausted();
    context_.sure = true;
    if (found->holes <= most_holes_written_out) {
      std::vector<goal> goals(1);
      goals[0] = {{pigeonhole_formula(found->holes), std::move(found->seats)}, true};
      work->proof.emplace(context_, std::move(goals), branching_rule::longest_propagation);
      self.due = self.cost = 0;
      return true;
    }
    const proposal use{context_.lemmas.implicit(found->holes), std::move(found->seats)};
    if (auto closed = context_.check(context_.formula_check(), use, {})) {
      settle(std::move(*closed), finder_kind::crowded);
    }
    context_.sure = false;
    return false;
  }});
}

void training_search::add_searches(const std::shared_ptr<const reduction>& part, ticks due) {
  const ticks later = due + head_start + head_start_per_literal * part->remaining.num_literals();
  const auto goals = std::make_shared<std::optional<std::vector<goal>>>();
  for (const branching_rule rule : branching_rules) {
    const bool first = rule == branching_rules[0];
    const auto search = std::make_shared<std::optional<branch_search>>();
    const auto step = [this, part, rule, first, goals, search](task& self) {
      const ticks before = context_.guard.spent();
      if (!*goals) *goals = goals_of(part->remaining, context_.guard);
      const ticks preparing = context_.guard.spent() - before;
      if (!*search) search->emplace(context_, **goals, rule);
      const bool goes_on = advance(**search, part == reduced_ ? part.get() : nullptr);
      if ((*search)->fruitful()) context_.earned += 2 * preparing;
      self.discounted = first && (*search)->descending();
      return goes_on;
    };
    tasks_.push_back({.step = step,
                      .due = first ? due : later,
                      .first_step = node_effort * part->remaining.num_literals()});
  }
}

/// Also searches a weaker formula with more symmetry, if there is one.
void training_search::add_regular_part() {
  const auto step = [this](task& self) {
    watchdog& guard = context_.guard;
    std::optional<cnf> part = flattened(prober(reduced_->remaining, guard), guard);
    if (auto regular = regular_part(part ? *part : reduced_->remaining, guard))
      part = std::move(regular);
    if (!part) return false;
    auto weaker = std::make_shared<reduction>(reduce(prober(*part, guard), guard));
    // Most of an ordinary formula's regular part falls away with its monos.
    if (weaker->remaining.size() < part->size() / 2) return false;
    outlook_ = outlook::symmetric;
    add_searches(weaker, self.due);
    return false;
  };
  const ticks cost = regular_part_effort * reduced_->remaining.num_literals();
  tasks_.push_back({.step = step, .due = cost / 2, .first_step = cost});
}

/// `whole` is the reduction that the search is on, or null if its model would mean nothing.
bool training_search::advance(branch_search& search, const reduction* whole) {
  const branch_search::state now = search.step();
  if (search.fruitful()) outlook_ = outlook::symmetric;
  if (now == branch_search::state::refuted) settle(std::move(search.result()), std::nullopt);
  if (now == branch_search::state::satisfied && whole != nullptr) {
    values_ = std::move(search.values());
    repair(values_, whole->repairs);
    context_.trace({.what = trace_event::kind::satisfied});
    answer_ = verdict::satisfiable;
  }
  return now == branch_search::state::running;
}

/// `finder` is the one that closed the whole formula in one lap, if any did.
void training_search::settle(closure closed, std::optional<finder_kind> finder) {
  if (finder) {
    matched_ = true;
    context_.note_find(*finder, *closed.use.used);
    context_.trace_lemma({.what = trace_event::kind::match, .finder = *finder}, *closed.use.used,
                         closed.use.map);
  }
  refuted_ = std::move(closed);
  answer_ = verdict::unsatisfiable;
}

bool training_search::worth_remembering(ticks work) const {
  return context_.options.write && (context_.options.train_smallest ||
                                    work >= least_work_to_remember + least_gain * memory_.cost());
}

void training_search::remember_own_answer(verdict answer, ticks work) {
  tasks_.clear();
  if (recalled_ || !context_.options.write) return;
  if (answer == verdict::satisfiable) {
    remember_model(values_, work);
  } else if (refuted_.use.used &&
             (!matched_ || memory_.cost() < cheap_to_remember + least_gain * work)) {
    const proposal tauto = memory_.remember(refuted_, work);
    if (!matched_) offer_core(tauto, work);
  }
}

void training_search::remember_model(const model& values, ticks work) {
  tasks_.clear();
  if (worth_remembering(work)) memory_.remember(values, work);
}

void training_search::remember_refutation(const node_refutation& refuted, ticks work) {
  tasks_.clear();
  if (!worth_remembering(work)) return;
  const proposal tauto = memory_.remember(refuted, work);
  context_.trace_lemma({.what = trace_event::kind::saved}, *tauto.used, tauto.map);
  offer_core(tauto, work);
}

/// Lets the variant and embedded finders of later runs know of it.
void training_search::offer_core(const proposal& tauto, ticks work) {
  context_.lemmas.store().list_core(tauto.used->name, profile_of(tauto.used->clauses));
  if (reduced() != nullptr) file_variant(context_, *reduced_, tauto, head_start + work);
}

}  // namespace bj
