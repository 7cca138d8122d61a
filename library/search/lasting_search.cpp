#include "library/search/lasting_search.h"

#include <algorithm>

namespace bj {
namespace {

/// A call deduces alone for this long, in ticks and for each literal, before the engines get a copy
/// of the formula.
constexpr ticks incremental_delay = 20'000'000;
constexpr ticks incremental_delay_per_literal = 400;
/// Until its first conflict a search gets this part of that: many programs make only one call.
constexpr ticks share_of_first_call = 8;
/// A call that has looked its answer up has that copy already. Its brain gets this part.
constexpr ticks share_after_looking = 64;
/// The counters are brought up to date this often.
constexpr ticks slice_alone = 1'000'000;

/// A brain that keeps no record may have used any clause, but only the failed assumptions.
node_refutation failure_as_refutation(clause_index lasting, clause_view assumptions,
                                      std::vector<quanton> failed, std::uint64_t conflicts) {
  node_refutation refuted = from_deduction({}, lasting, conflicts);
  std::ranges::sort(failed);
  for (clause_index at = 0; at < assumptions.size(); ++at) {
    if (std::ranges::binary_search(failed, assumptions[at])) refuted.core.push_back(lasting + at);
  }
  return refuted;
}

}  // namespace

/// Calls `search` once the brain has all that was added.
template <class action>
solve_result lasting_search::with_brain(const deducing_options& options, const action& search) {
  if (!std::exchange(intact_, false) || options != options_) {
    deducer_.emplace(options_ = options, guard_).on_learned(longest_learned_, take_learned_);
    models_ = {};
    told_failure_.reset();
    phases_given_ = 0;
  }
  if (phases_given_ < phases_.size()) {
    deducer_->set_phases(
        clause_view(phases_).subspan(std::exchange(phases_given_, phases_.size())));
  }
  unless_stopped([&] { deducer_->add(formula_, deducer_->num_added()); });
  solve_result result = deducer_->num_added() == formula_.size() ? search() : solve_result();
  intact_ = true;
  return result;
}

solve_result lasting_search::solve(clause_view assumptions, const setting& with) {
  return with_brain(with.options.deducing, [&] {
    if (with.options.only_deduce) return deduce(deducing_search::unlimited, assumptions, with);
    if (looks_first(assumptions)) {
      return take_turns(time_alone() / share_after_looking, assumptions, with);
    }
    const ticks earlier = std::exchange(unanswered_, 0);
    const ticks start = guard_.spent();
    solve_result result = deduce(time_alone() - std::min(earlier, time_alone()), assumptions, with);
    if (result.answer != verdict::unknown) return result;
    if (!guard_.expired(0)) return take_turns(0, assumptions, with);
    unanswered_ = earlier + guard_.spent() - start;
    return result;
  });
}

solve_result lasting_search::decide(clause_view assumptions, const setting& with) {
  solve_result result = solve(assumptions, with);
  if (result.answer == verdict::unknown) throw stopped(guard_.reason());
  std::ranges::sort(result.failed);
  return result;
}

solve_result lasting_search::try_alone(clause_view assumptions, const setting& with) {
  return with_brain(with.options.deducing, [&] {
    return looks_first(assumptions) ? solve_result() : deduce(time_alone(), assumptions, with);
  });
}

bool lasting_search::looks_first(clause_view assumptions) {
  // A stored model takes no notice of phases.
  if (eager_calls_ == 0 || !phases_.empty()) return false;
  if (told_failure_) {
    std::vector<quanton> sorted(assumptions.begin(), assumptions.end());
    std::ranges::sort(sorted);
    if (std::ranges::includes(sorted, *told_failure_)) return false;
  }
  --eager_calls_;
  return true;
}

void lasting_search::note_failed(clause_view failed) {
  std::vector<quanton> clause;
  for (const quanton literal : failed) clause.push_back(~literal);
  if (!intact_ || !tidy_up(clause)) return;
  logged_clauses fact;
  fact.add(clause, no_id);
  intact_ = false;
  unless_stopped([&] { deducer_->import(fact, 0); });
  intact_ = true;
  remember_failure(failed);
}

void lasting_search::remember_failure(clause_view failed) {
  std::vector<quanton> literals(failed.begin(), failed.end());
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  told_failure_ = std::move(literals);
}

ticks lasting_search::time_alone() const {
  return (incremental_delay + incremental_delay_per_literal * formula_.num_literals()) /
         (deducer_->counters().conflicts == 0 ? share_of_first_call : 1);
}

solve_result lasting_search::deduce(ticks budget, clause_view assumptions, const setting& with) {
  solve_counters& counters = with.counters;
  const deducing_counters offset = counters.deducing - deducer_->counters();
  const ticks start = guard_.spent();
  solve_result result;
  while (result.answer == verdict::unknown && guard_.spent() - start < budget) {
    const bool at_limit = with.options.is_conflict_limit(counters.laps());
    if (at_limit ? guard_.expired_now(0) : guard_.expired(0)) break;
    const ticks before = guard_.spent();
    result.answer = deducer_->solve(std::min(slice_alone, budget - (before - start)), assumptions,
                                    with.options.conflicts_to_pause(counters.laps()));
    counters.deducing = offset + deducer_->counters();
    counters.deducing_work += guard_.spent() - before;
  }
  if (result.answer == verdict::satisfiable) {
    result.values = models_.checked(deducer_->values(), formula_);
    for (const quanton literal : assumptions) {
      BJ_REQUIRE(result.values[literal.var()] != literal.negative());
    }
  }
  if (result.answer == verdict::unsatisfiable) result.failed = deducer_->failed();
  return result;
}

solve_result lasting_search::take_turns(ticks head_start, clause_view assumptions,
                                        const setting& with) {
  // To the engines the assumptions are unit clauses, and those in a core are the failed ones.
  cnf assumed = formula_;
  for (const quanton literal : assumptions) assumed.add({literal});
  const std::uint64_t conflicts_before = deducer_->counters().conflicts;
  worker search(assumed, with.options, with.store, guard_, with.counters);
  search.borrow_brain(*deducer_, assumptions, head_start);
  solve_result result;
  unless_stopped([&] {
    while (result.answer == verdict::unknown) result.answer = search.take_turn();
  });
  if (result.answer == verdict::unknown) {
    if (with.options.stores_progress(guard_.reason())) search.keep_progress();
    return result;
  }
  search.release_engines();
  search.keep_lemmas_of_engines();
  const engine::report& found = search.found();
  if (found.values) result.values = *found.values;
  if (result.answer == verdict::unsatisfiable) result.failed = search.failed();
  if (result.answer == verdict::unsatisfiable && search.brain_answered()) {
    const std::uint64_t conflicts = deducer_->counters().conflicts - conflicts_before;
    search.keeper().keep(
        failure_as_refutation(formula_.size(), assumptions, result.failed, conflicts),
        search.work());
  }
  search.keeper().keep(found, search.work());
  if (search.brain_answered()) return result;
  // The next call is likely to be of the same kind.
  expect_stored_answers();
  if (result.answer == verdict::unsatisfiable) remember_failure(result.failed);
  return result;
}

void lasting_search::set_phases(clause_view literals) {
  phases_.insert(phases_.end(), literals.begin(), literals.end());
  if (phases_.size() <= formula_.num_codes()) return;
  // Keeps the latest for each variable.
  std::vector<bool> is_set(formula_.num_vars());
  const auto is_outdated = [&](quanton literal) {
    const bool was_set = is_set[literal.var()];
    is_set[literal.var()] = true;
    return was_set;
  };
  phases_.erase(phases_.begin(),
                std::remove_if(phases_.rbegin(), phases_.rend(), is_outdated).base());
  phases_given_ = 0;
}

void lasting_search::clear_phases() {
  phases_.clear();
  phases_given_ = 0;
  if (deducer_) deducer_->clear_phases();
}

void lasting_search::on_learned(std::size_t longest, std::function<void(clause_view)> receive) {
  longest_learned_ = longest;
  take_learned_ = std::move(receive);
  if (deducer_) deducer_->on_learned(longest, take_learned_);
}

}  // namespace bj
