#include "library/training/revisions/revision_search.h"

#include <algorithm>

#include "library/formula/encoding.h"
#include "library/stabilizer/alignment/alignment.h"
#include "library/training/revisions/resuming.h"

namespace bj {
namespace {

/// A formula with fewer literals is mostly answered sooner than the skeleton is asked.
constexpr std::size_t least_literals_to_ask = 2'000;
constexpr ticks wait_if_tiny = 200'000;
/// A long shot waits until the brain has worked for this many times as long.
constexpr ticks long_shot_wait = 40;
/// The bands that the first neighbour must share, for sweeping to start at once if it paid there,
/// and for aligning to if the order is lost. A formula that sweeping answers is mostly synthesised
/// anew after an edit.
constexpr std::size_t least_akin = 6;
constexpr std::size_t least_close = 8;
constexpr std::size_t least_close_if_swept = 15;
constexpr std::size_t most_neighbours = 3;

/// Aligning, and settling doubts, may each take this part of what the neighbour took.
constexpr ticks share_of_neighbour = 6;
constexpr ticks least_aligning = 2'000'000;
constexpr ticks aligning_per_literal = 400;
/// With fewer of its clauses, it is taken for another formula.
constexpr double least_kept = 0.75;
constexpr std::size_t most_doubtful = 1'000;

}  // namespace

revision_search::revision_search(const task& given)
    : task_(given),
      context_(given.context),
      log_(given.log != nullptr ? *given.log : silent_log_.emplace(deducing_options())) {
  if (context_.formula.num_literals() < least_literals_to_ask && !context_.options.train_smallest)
    terms_.not_before = wait_if_tiny;
}

std::optional<engine::terms> revision_search::bid() const {
  if (phase_ == phase::done) return std::nullopt;
  // Doubts take turns with the brain, and all else is granted once its time has come.
  terms asked = terms_;
  asked.sure = phase_ != phase::doubting && terms_.not_before == 0;
  return asked;
}

engine::report revision_search::run(ticks /*slice*/) {
  const ticks before = context_.guard.spent();
  report result;
  terms_.not_before = 0;
  if (phase_ == phase::sizing) {
    look_at_size();
  } else if (phase_ == phase::sketching) {
    neighbours_ = task_.index.neighbours();
    go_to_next();
  } else if (phase_ == phase::reading) {
    read_next();
  } else {
    result = phase_ == phase::aligning ? align_current() : settle_doubts();
  }
  const ticks work = context_.guard.spent() - before;
  context_.counters.aligned.work += work;
  spent_ += work;
  if (phase_ != phase::doubting || terms_.granted == 0) terms_.granted = spent_ + least_aligning;
  return result;
}

void revision_search::wait_for(ticks cost) {
  if (!context_.options.train_smallest) terms_.not_before = long_shot_wait * (spent_ + cost);
}

void revision_search::look_at_size() {
  if (!task_.index.has_similar_size()) wait_for(task_.index.cost_of_sketch());
  phase_ = phase::sketching;
}

void revision_search::go_to_next() {
  doubts_.reset();
  current_ = {};
  phase_ = next_ < std::min(neighbours_.size(), most_neighbours) ? phase::reading : phase::done;
  if (next_ > 0) wait_for(task_.index.cost_of_sketch());
}

void revision_search::read_next() {
  const revision_index::neighbour& near = neighbours_[next_++];
  std::optional<revision> read = task_.index.read(near.name);
  if (!read) return go_to_next();
  current_ = std::move(*read);
  const bool was_swept = current_.work_before_sweeping > 0;
  const bool is_close =
      next_ == 1 &&
      near.shared >= (was_swept && current_.core ? least_close_if_swept : least_close);
  if (next_ == 1) {
    task_.advice.circuit_lemmas = current_.circuit_lemmas;
    task_.advice.sweep_at_once = was_swept && near.shared >= least_akin;
  }
  const bool is_of_use =
      current_.core || ((current_.unfinished || !current_.formula.empty()) && is_ahead_of_brain());
  if (!is_of_use) return go_to_next();
  needs_order_ = !is_close;
  phase_ = phase::aligning;
}

ticks revision_search::aligning_budget() const {
  return least_aligning +
         std::min((current_.work - current_.work_before_sweeping) / share_of_neighbour,
                  aligning_per_literal * context_.formula.num_literals());
}

/// Nothing if the two are too different.
std::optional<substitution> revision_search::aligned(const cnf& old, const cnf& now) {
  alignment found =
      (needs_order_ ? align_in_order : align)(old, now, aligning_budget(), context_.guard);
  needs_order_ = needs_order_ && found.kept == 0;
  return found.kept >= least_kept ? std::optional(std::move(found.map)) : std::nullopt;
}

engine::report revision_search::align_current() {
  ++context_.counters.aligned.tries;
  report result;
  if (current_.unfinished) {
    result = go_on(*current_.unfinished);
  } else if (const std::optional<cnf> old = decode_cnf(current_.formula);
             old && old->num_vars() <= old->num_literals() + context_.formula.num_vars()) {
    context_.guard.poll(old->num_literals());
    if (const std::optional<substitution> map = aligned(*old, context_.formula)) {
      result = current_.core ? use_core(*current_.core, *map) : follow_model(*map);
    }
  }
  if (result.taught || result.refuted) {
    phase_ = phase::done;
  } else if (std::exchange(needs_order_, false)) {
    wait_for(aligning_budget() - least_aligning);
  } else if (phase_ != phase::doubting) {
    go_to_next();
  }
  return result;
}

engine::report revision_search::use_core(const index_entry& core, const substitution& map) {
  const auto is_aligned = [&](quanton literal) { return literal.var() < map.size(); };
  proposal use{context_.lemmas.store().find(core.lemma_name), {}};
  if (!use.used || core.map.size() != use.used->clauses.num_vars() ||
      !std::ranges::all_of(core.map, is_aligned) || !context_.may_cite(use.used)) {
    return {};
  }
  const cnf& stated = use.used->clauses;
  context_.guard.poll(2 * stated.num_literals());
  use.map = compose(core.map, map);
  if (std::optional<premises> needs = context_.formula_check().check(use, {})) {
    checked_use closed{std::move(use), std::move(*needs)};
    context_.note_whole_match(finder_kind::aligned, closed);
    return {.refuted = std::move(closed), .matched = true, .from_neighbour = true};
  }
  const auto is_lost = [&](quanton literal) { return use.map[literal.var()].constant(); };
  if (context_.lemmas.for_proof() || std::ranges::any_of(stated.literals(), is_lost)) return {};
  std::vector<clause_index> doubtful =
      use_check(lasting(), context_.guard).not_implied(stated, use.map, most_doubtful);
  if (doubtful.size() == most_doubtful) return {};
  doubts_end_ = spent_ + least_aligning + current_.work / share_of_neighbour;
  doubts_.emplace(std::move(use), std::move(doubtful), lasting(), log_, context_.guard);
  phase_ = phase::doubting;
  terms_.granted = 0;
  return {};
}

engine::report revision_search::settle_doubts() {
  const doubtful_use::state now = doubts_.value().step();
  if (now == doubtful_use::state::running && spent_ < doubts_end_) return {};
  if (now != doubtful_use::state::proved) {
    go_to_next();
    return {};
  }
  context_.counters.doubts_settled += doubts_->num_proved();
  context_.note_recalled(finder_kind::aligned, doubts_->used());
  phase_ = phase::done;
  report result;
  result.facts.add({}, doubts_->empty_clause());
  result.reduced = std::make_shared<reduction>(reduction{.rest = result.facts});
  return result;
}

engine::report revision_search::follow_model(const substitution& map) {
  if (!context_.options.recall_models || current_.values.size() != map.size()) return {};
  std::vector<quanton> values;
  values.reserve(map.size());
  for (variable var = 0; var < map.size(); ++var) values.emplace_back(var, !current_.values[var]);
  experience guide;
  guide.choices = carried_over(values, map, context_.formula.num_vars());
  guide.from_model = true;
  guide.work = current_.work;
  ++context_.counters.guiding_models;
  task_.advice.work_of_guide = current_.work;
  // That sweeping helped the neighbour says little now that the search starts near a model.
  task_.advice.sweep_at_once = false;
  return {.taught = std::make_shared<experience>(std::move(guide))};
}

/// A brain that has worked for about as long has more to lose than to gain. What it finds may well
/// be its own, from an earlier call.
bool revision_search::is_ahead_of_brain() const { return current_.work > 2 * task_.earlier_work; }

engine::report revision_search::go_on(const revision::progress& state) {
  if (!context_.options.resume || !context_.options.recall_models || context_.lemmas.for_proof()) {
    return {};
  }
  const lemma_ref stored = context_.lemmas.store().find(state.lemma_name);
  if (!stored ||
      stored->clauses.num_vars() > stored->clauses.num_literals() + lasting().num_vars()) {
    return {};
  }
  const entailment proved(stored, context_.guard);
  const std::optional<substitution> map = aligned(proved.premises(), lasting());
  if (!map) return {};
  report result = resume(state, current_.work, proved, *map, lasting(), log_, context_.guard);
  if (!result.taught) return result;
  context_.counters.resumed_clauses += result.taught->learned.size();
  context_.lemmas.note_find(*stored);
  context_.counters.recalled_work += current_.work;
  task_.advice.work_resumed = current_.work;
  if (!state.was_sweeping) {
    task_.advice.sweep_at_once = false;
    task_.advice.sweep_not_before = current_.work;
  }
  return result;
}

const cnf& revision_search::lasting() {
  if (task_.lasting == context_.formula.size()) return context_.formula;
  if (!lasting_) lasting_ = context_.formula.first(task_.lasting);
  return *lasting_;
}

}  // namespace bj
