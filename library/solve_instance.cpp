#include "library/solve_instance.h"

#include <functional>

#include "library/formula/assertion.h"
#include "library/search_team.h"
#include "library/training/core_shrinking.h"

namespace bj {
namespace {

/// An incremental call deduces alone for this long, in ticks and for each literal, before training
/// gets a copy of the formula.
constexpr ticks incremental_delay = 20'000'000;
constexpr ticks incremental_delay_per_literal = 400;

model checked(model values, const cnf& formula) {
  if (values.size() < formula.num_vars()) values.resize(formula.num_vars());
  BJ_REQUIRE(satisfies(values, formula));
  return values;
}

/// For work that is optional once the answer is known, so that a limit does not take it away.
template <class action>
void unless_stopped(const action& optional_work) {
  try {
    optional_work();
  } catch (const stopped&) {
    return;
  }
}

/// One solve of a whole formula: it runs the searches, takes their answer and stores it.
class whole_solve {
 public:
  whole_solve(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
              solve_counters& counters, solve_result& result)
      : formula_(formula),
        options_(options),
        result_(result),
        counters_(counters),
        team_(formula, options, store, guard, counters) {}

  search_team& team() { return team_; }
  training_context& context() { return team_.trainer().both().context(); }

  /// Fills in the model or the core, and stores the answer.
  verdict run() {
    const verdict answer = team_.run();
    counters_.answered = answer == verdict::satisfiable || !unproved_lemma();
    if (team_.training_answered()) {
      take_training_answer(answer);
    } else {
      take_deducing_answer(answer);
    }
    return answer;
  }

  /// The lemma that refuted the formula, if a proof cannot cite it yet.
  lemma_ref unproved_lemma() {
    const lemma_ref& used = training().refuted().use.used;
    return team_.training_answered() && used && !context().lemmas.provable(used) ? used : nullptr;
  }
  proof_graph proof() { return context().lemmas.assemble(std::move(top_)); }

 private:
  bool wants_refutation() const { return options_.want_core || options_.want_proof; }
  training_search& training() { return team_.trainer().both().training(); }

  void take_training_answer(verdict answer) {
    team_.release_deducers();
    if (answer == verdict::satisfiable) {
      result_.values = checked(training().values(), formula_);
    } else {
      const closure& refuted = training().refuted();
      if (options_.want_core) result_.core = refuted.needs.clauses;
      if (options_.want_proof) top_ = single_use(refuted.use, formula_.num_vars());
    }
    if (!options_.stores_answer()) return;
    unless_stopped([&] { training().remember_own_answer(answer, team_.work()); });
  }

  void take_deducing_answer(verdict answer) {
    const ticks work = team_.work();
    const bool remember = options_.stores_answer() && training().worth_remembering(work);
    context().trace({.what = trace_event::kind::deduction, .count = counters_.deducing.conflicts});
    if (answer == verdict::satisfiable) {
      result_.values = checked(team_.deducer().values(), formula_);
      context().trace({.what = trace_event::kind::satisfied});
      team_.release_deducers();
      if (remember) unless_stopped([&] { training().remember_model(result_.values, work); });
      return;
    }
    std::optional<node_refutation> refuted;
    const auto extract = [&] {
      std::function<void()> prepare;
      if (remember) prepare = [&] { training().prepare_to_remember(work); };
      team_.with_spare_thread([&](watchdog& guard) { refuted = replayed(work, guard); }, prepare);
    };
    if (wants_refutation()) extract();
    if (remember) {
      unless_stopped([&] {
        if (!refuted) extract();
        if (refuted) training().remember_refutation(*refuted, work);
      });
    }
    if (!refuted) return;
    if (options_.want_core) result_.core = std::move(refuted->core);
    if (options_.want_proof && refuted->steps) top_ = std::move(*refuted->steps);
  }

  node_refutation replayed(ticks work, watchdog& guard) {
    // Replaying a refutation takes a tenth of the search, too much to drop only a few clauses.
    const std::size_t largest_core =
        formula_.size() - (wants_refutation() ? 0 : formula_.size() / 32);
    std::optional<refutation> found = team_.deducer().refuted(largest_core, guard);
    team_.release_deducers();
    if (found) {
      const bool for_user = options_.want_core && !options_.is_cube;
      unless_stopped([&] { shrink_core(*found, formula_, work, for_user, guard); });
    }
    return from_deduction(std::move(found), formula_.size(), counters_.deducing.conflicts);
  }

  const cnf& formula_;
  const solve_options& options_;
  solve_result& result_;
  solve_counters& counters_;
  search_team team_;
  derivation top_;
};

/// Refutes a stored lemma whose derivation was not kept, this time with lemmas that have theirs.
/// Returns the work that this took.
solve_counters derive_again(const lemma& used, const solve_options& options, lemma_store& lemmas,
                            skeleton& store, watchdog& guard) {
  solve_options inner = options;
  inner.want_core = inner.want_trace = false;
  inner.training.may_derive_again = false;
  solve_counters spent;
  solve_result unused;
  whole_solve again(used.clauses, inner, store, guard, spent, unused);
  BJ_REQUIRE(again.run() == verdict::unsatisfiable);
  proof_graph graph = again.proof();
  lemmas.adopt(graph);
  lemmas.save(used, std::move(graph.top));
  return spent;
}

void take_answer(solve_result& result, const deducing_search& deducer, const cnf& formula) {
  if (result.answer == verdict::satisfiable) result.values = checked(deducer.values(), formula);
  if (result.answer == verdict::unsatisfiable) result.failed = deducer.failed();
}

}  // namespace

solve_result solve_instance(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters) {
  solve_result result;
  whole_solve solve(formula, options, store, guard, counters, result);
  solve_counters again;
  try {
    const verdict answer = solve.run();
    if (answer == verdict::unsatisfiable && options.want_proof) {
      if (const lemma_ref used = solve.unproved_lemma()) {
        again = derive_again(*used, options, solve.context().lemmas, store, guard);
      }
      result.proof = solve.proof();
    }
    result.answer = answer;
  } catch (const stopped&) {
    result.core.clear();
  }
  result.trace = std::move(solve.team().trainer().trace);
  solve.team().tally();
  counters.deducing_work += again.deducing_work;
  counters.training_work += again.training_work;
  return result;
}

solve_result solve_incrementally(deducing_search& deducer, const cnf& formula,
                                 clause_view assumptions, const solve_options& options,
                                 skeleton& store, watchdog& guard, solve_counters& counters) {
  const auto deduce = [&](ticks budget) {
    const verdict answer = deducer.solve(budget, assumptions);
    counters.deducing = deducer.counters();
    return answer;
  };
  solve_result result;
  result.answer = deduce(options.only_deduce ? deducing_search::unlimited
                                             : incremental_delay + incremental_delay_per_literal *
                                                                       formula.num_literals());
  if (result.answer != verdict::unknown || guard.expired(0)) {
    take_answer(result, deducer, formula);
    return result;
  }

  // To training, the assumptions are unit clauses, and those in its core are the failed ones.
  cnf assumed = formula;
  for (const quanton literal : assumptions) assumed.add({literal});
  joint_search search(assumed, options, store, guard, counters, nullptr);
  unless_stopped([&] {
    while (result.answer == verdict::unknown) result.answer = search.take_turn(deduce);
  });
  training_search& training = search.training();
  if (result.answer == verdict::unknown || !search.training_answered()) {
    take_answer(result, deducer, formula);
    unless_stopped([&] {
      if (result.answer == verdict::satisfiable)
        training.remember_model(checked(result.values, assumed), search.work());
      if (result.answer != verdict::unsatisfiable) return;
      // The deducer kept no record, so the core is the whole formula.
      training.remember_refutation(from_deduction({}, assumed.size(), counters.deducing.conflicts),
                                   search.work());
    });
    return result;
  }
  if (result.answer == verdict::satisfiable) result.values = checked(training.values(), assumed);
  for (const clause_index index : training.refuted().needs.clauses) {
    if (index >= formula.size()) result.failed.push_back(assumptions[index - formula.size()]);
  }
  unless_stopped([&] { training.remember_own_answer(result.answer, search.work()); });
  return result;
}

}  // namespace bj
