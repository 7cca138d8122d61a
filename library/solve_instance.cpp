#include "library/solve_instance.h"

#include <memory>

#include "library/formula/assertion.h"
#include "library/joint_search.h"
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

/// One solve with a deducing search of its own.
class whole_solve {
 public:
  whole_solve(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
              solve_counters& counters, solve_result& result)
      : formula_(formula),
        options_(options),
        guard_(guard),
        counters_(counters),
        result_(result),
        search_(formula, options, store, guard, counters,
                options.want_trace ? &result.trace : nullptr) {}

  training_context& context() { return search_.context(); }

  /// Fills in the model or the core, and stores the answer.
  verdict run() {
    const verdict answer = search_.run([this](ticks budget) { return deduce(budget); });
    if (search_.training_answered()) {
      take_training_answer(answer);
    } else {
      take_deducing_answer(answer);
    }
    return answer;
  }

  /// The lemma that refuted the formula, if a proof cannot cite it yet.
  lemma_ref unproved_lemma() {
    const lemma_ref& used = search_.training().refuted().use.used;
    return used && !context().lemmas.provable(used) ? used : nullptr;
  }
  proof_graph proof() { return context().lemmas.assemble(std::move(top_)); }

 private:
  bool wants_refutation() const { return options_.want_core || options_.want_proof; }

  verdict deduce(ticks budget) {
    if (!deducer_) {
      deducing_options chosen = options_.deducing;
      if (!options_.only_deduce && options_.training.write) chosen.track = tracking::bounded;
      if (wants_refutation()) chosen.track = tracking::full;
      deducer_ = std::make_unique<deducing_search>(chosen, guard_);
      deducer_->add(formula_);
    }
    const verdict answer = deducer_->solve(budget);
    counters_.deducing = deducer_->counters();
    return answer;
  }

  void take_training_answer(verdict answer) {
    deducer_.reset();
    training_search& training = search_.training();
    if (answer == verdict::satisfiable) {
      result_.values = checked(training.values(), formula_);
    } else {
      if (options_.want_core) result_.core = training.refuted().needs.clauses;
      if (options_.want_proof) top_ = single_use(training.refuted().use, formula_.num_vars());
    }
    unless_stopped([&] { training.remember_own_answer(answer, search_.work()); });
  }

  void take_deducing_answer(verdict answer) {
    training_search& training = search_.training();
    const ticks work = search_.work();
    const bool remember = !options_.only_deduce && training.worth_remembering(work);
    const std::uint64_t conflicts = counters_.deducing.conflicts;
    context().trace({.what = trace_event::kind::deduction, .count = conflicts});
    if (answer == verdict::satisfiable) {
      result_.values = checked(deducer_->values(), formula_);
      context().trace({.what = trace_event::kind::satisfied});
      deducer_.reset();
      if (remember) unless_stopped([&] { training.remember_model(result_.values, work); });
      return;
    }
    std::optional<node_refutation> refuted;
    const auto extract = [&] {
      // Replaying a refutation takes a tenth of the search, too much to drop only a few clauses.
      const std::size_t largest_core =
          formula_.size() - (wants_refutation() ? 0 : formula_.size() / 32);
      std::optional<refutation> found = deducer_->refuted(largest_core);
      deducer_.reset();
      if (found)
        unless_stopped([&] { shrink_core(*found, formula_, work, options_.want_core, guard_); });
      refuted = from_deduction(std::move(found), formula_.size(), conflicts);
    };
    if (wants_refutation()) extract();
    if (remember) {
      unless_stopped([&] {
        if (!refuted) extract();
        if (refuted) training.remember_refutation(*refuted, work);
      });
    }
    if (!refuted) return;
    if (options_.want_core) result_.core = std::move(refuted->core);
    if (options_.want_proof && refuted->steps) top_ = std::move(*refuted->steps);
  }

  const cnf& formula_;
  const solve_options& options_;
  watchdog& guard_;
  solve_counters& counters_;
  solve_result& result_;
  joint_search search_;
  std::unique_ptr<deducing_search> deducer_;
  derivation top_;
};

/// Refutes a stored lemma whose derivation was not kept, this time with lemmas that have theirs.
void derive_again(const lemma& used, const solve_options& options, lemma_store& lemmas,
                  watchdog& guard, solve_counters& counters) {
  solve_options inner = options;
  inner.want_core = inner.want_trace = false;
  solve_counters spent;
  solve_result unused;
  whole_solve again(used.clauses, inner, lemmas.store(), guard, spent, unused);
  again.context().may_derive_again = false;
  BJ_REQUIRE(again.run() == verdict::unsatisfiable);
  counters.deducing_work += spent.deducing_work;
  counters.training_work += spent.training_work;
  proof_graph graph = again.proof();
  lemmas.adopt(graph);
  lemmas.save(used, std::move(graph.top));
}

void take_answer(solve_result& result, const deducing_search& deducer, const cnf& formula) {
  if (result.answer == verdict::satisfiable) result.values = checked(deducer.values(), formula);
  if (result.answer == verdict::unsatisfiable) result.failed = deducer.failed();
}

}  // namespace

solve_result solve_instance(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters) {
  solve_result result;
  try {
    whole_solve solve(formula, options, store, guard, counters, result);
    const verdict answer = solve.run();
    if (answer == verdict::unsatisfiable && options.want_proof) {
      if (const lemma_ref used = solve.unproved_lemma()) {
        derive_again(*used, options, solve.context().lemmas, guard, counters);
      }
      result.proof = solve.proof();
    }
    result.answer = answer;
  } catch (const stopped&) {
    result.core.clear();
  }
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
  unless_stopped([&] { result.answer = search.run(deduce); });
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
