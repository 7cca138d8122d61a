#include "library/training/training_search.h"

#include <algorithm>

#include "library/training/clause_shapes.h"
#include "library/training/tasks.h"
#include "library/training/variant_finder.h"

namespace bj {
namespace {

constexpr std::size_t most_cores = 256;
/// An answer is stored if it took this many times what storing it takes, and this much in any case.
constexpr ticks least_gain = 4;
constexpr ticks guide_gain = 100;
constexpr ticks least_work_to_remember = 200'000;
/// What may always go into storing a refutation that training found.
constexpr ticks cheap_to_remember = 10'000'000;

bool sooner(const std::unique_ptr<training_task>& one,
            const std::unique_ptr<training_task>& other) {
  return one->due < other->due;
}

}  // namespace

training_search::training_search(training_context& context) : context_(context), memory_(context) {}

verdict training_search::recall() {
  if (context_.options.copy > 0) return verdict::unknown;
  remembered_answers::answer found = memory_.recall();
  recalled_ = found.refuted || found.values;
  if (found.refuted) context_.note_whole_match(finder_kind::equal, *found.refuted);
  if (found.values) ++context_.counters.remembered_models;
  return take({.refuted = std::move(found.refuted), .values = std::move(found.values)});
}

verdict training_search::step() {
  if (!started_) return take(start());
  const auto next = std::min_element(tasks_.begin(), tasks_.end(), sooner);
  training_task& task = **next;
  const ticks before = context_.guard.spent();
  training_task::report result = task.step();
  task.due += task.price * static_cast<double>(context_.guard.spent() - before);
  if (result.finished) tasks_.erase(next);
  return take(std::move(result));
}

ticks training_search::next_step() const {
  return tasks_.empty() ? 0 : (*std::min_element(tasks_.begin(), tasks_.end(), sooner))->next_step;
}

verdict training_search::take(training_task::report result) {
  for (auto& task : result.spawned) tasks_.push_back(std::move(task));
  if (result.refuted) {
    refuted_ = std::move(*result.refuted);
    matched_ = result.finder.has_value();
    return verdict::unsatisfiable;
  }
  if (!result.values) return verdict::unknown;
  context_.trace({.what = trace_event::kind::satisfied});
  values_ = std::move(*result.values);
  return verdict::satisfiable;
}

/// Null if propagation alone refutes the formula.
const reduction* training_search::reduced() {
  if (!reduced_) {
    const lookahead state(memory_.clean(), context_.guard);
    if (state.consistent()) reduced_ = std::make_unique<reduction>(reduce(state, context_.guard));
  }
  return reduced_.get();
}

/// Tries what is quick, and sets up the tasks for the rest.
training_task::report training_search::start() {
  started_ = true;
  const reduction* whole = reduced();
  if (whole == nullptr) {
    std::optional<evidence> needs = context_.formula_check().check_conflict({});
    if (!needs) return {};
    ++context_.counters.laps;
    context_.trace({.what = trace_event::kind::conflict});
    return {.refuted = closure{{}, std::move(*needs)}};
  }
  const training_options& options = context_.options;
  std::vector<digest> cores;
  if (options.find && options.copy == 0)
    cores = context_.lemmas.store().cores_within(profile_of(memory_.clean()), most_cores);
  if (options.variant_finder && !cores.empty()) {
    const ticks before = context_.guard.spent();
    variant_search variant = find_variant(context_, *whole);
    if (variant.found) {
      context_.note_whole_match(finder_kind::variant, *variant.found);
      return {.refuted = std::move(variant.found), .finder = finder_kind::variant};
    }
    // A full skeleton must not use up the start that the tasks would have had.
    context_.earned += context_.guard.spent() - before;
    std::stable_partition(cores.begin(), cores.end(), [&](const digest& core) {
      return std::count(variant.near_misses.begin(), variant.near_misses.end(), core) > 0;
    });
  }
  if (options.embedded_finder && !cores.empty()) {
    tasks_.push_back(embedding_task(context_, memory_.clean(), std::move(cores)));
  }
  if (options.crowded_finder && options.copy == 0)
    tasks_.push_back(crowding_task(context_, *whole));
  return {.spawned = branching_tasks(context_, *whole)};
}

bool training_search::worth_remembering(ticks work) const {
  return context_.options.write && (context_.options.train_smallest ||
                                    work >= least_work_to_remember + least_gain * memory_.cost());
}

void training_search::remember_own_answer(verdict answer, ticks work) {
  tasks_.clear();
  if (recalled_ || !context_.options.write) return;
  const lemma_ref& used = refuted_.use.used;
  if (answer == verdict::satisfiable) {
    remember_model(values_, work);
  } else if (used && (memory_.cost() < cheap_to_remember || worth_remembering(work))) {
    const proposal tauto = memory_.remember(refuted_, work);
    if (!matched_) offer_core(tauto, work);
  } else if (used && !matched_) {
    // A small core of a large formula is found again sooner than that formula's form.
    context_.lemmas.store().list_core(used->name, profile_of(used->clauses));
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
  // The guide takes as long again as the whole form, and the embedded finder can do without it.
  const bool affordable = memory_.cost() < cheap_to_remember || work > guide_gain * memory_.cost();
  if (affordable && reduced() != nullptr)
    file_variant(context_, *reduced_, tauto, cheap_to_remember / 4 + work);
}

}  // namespace bj
