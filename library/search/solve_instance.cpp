#include "library/search/solve_instance.h"

#include <algorithm>
#include <functional>

#include "library/formula/assertion.h"
#include "library/io/call_error.h"
#include "library/proof/proof_stream.h"
#include "library/search/core_shrinking.h"

namespace bj {
namespace {

/// Deriving a lemma again may take this long, and so many times what it first took.
constexpr ticks least_second_try = 100'000'000;
constexpr ticks second_try_factor = 8;

}  // namespace

instance_solve::instance_solve(const cnf& formula, const solve_options& options, skeleton& store,
                               watchdog& guard, solve_counters& counters)
    : formula_(formula),
      options_(options),
      store_(store),
      guard_(guard),
      counters_(counters),
      workers_(formula, options, store, guard, counters) {}

solve_result instance_solve::conclude(verdict answer) {
  solve_result result;
  worker& lead = workers_.lead();
  if (answer != verdict::unknown) {
    unless_stopped([&] {
      take_answer(result);
      if (answer == verdict::unsatisfiable && wants_proof()) {
        const std::optional<checked_use>& refuted = workers_.winner().found().refuted;
        lemma_store& lemmas = lead.context().lemmas;
        if (refuted && refuted->use.used && !lemmas.provable(refuted->use.used)) {
          if (!derive_again(refuted->use.used)) prove_anew(result);
        }
        // The lemmas that a brain was given are with the workers whose engines found them.
        workers_.gather_lemmas();
        result.proof = lemmas.assemble(std::move(top_));
      }
      result.answer = answer;
    });
  }
  if (result.answer == verdict::unknown) result.core.clear();
  result.trace = std::move(lead.trace());
  workers_.tally();
  counters_.deducing_work += derived_again_.deducing_work;
  counters_.training_work += derived_again_.training_work;
  return result;
}

bool instance_solve::wants_proof() const {
  const auto is_open = [](const proof_stream* stream) { return !stream->closed(); };
  return options_.want_proof || std::ranges::any_of(options_.streams, is_open);
}

/// Fills in the model or the core, and stores the answer.
void instance_solve::take_answer(solve_result& result) {
  worker& lead = workers_.lead();
  const engine::report& found = workers_.winner().found();
  workers_.first().release_engines();
  lead.release_engines();
  if (workers_.winner().brain_answered()) {
    lead.context().trace(
        {.what = trace_event::kind::deduction, .count = counters_.deducing.conflicts});
    if (!found.values) return take_refutation_of_brain(result);
    lead.context().trace({.what = trace_event::kind::satisfied});
  }
  workers_.first().keep_lemmas_of_engines();
  workers_.release_brains_and_record();
  if (found.values) result.values = *found.values;
  if (found.refuted && options_.want_core) result.core = found.refuted->needs.clauses;
  if (found.refuted && options_.proves()) {
    top_ = single_use(found.refuted->use, formula_.num_vars());
  }
  if (options_.stores_answer()) lead.keeper().keep(found, workers_.work());
}

void instance_solve::take_refutation_of_brain(solve_result& result) {
  answer_keeper& keeper = workers_.lead().keeper();
  const ticks work = workers_.work();
  const bool keep = options_.stores_answer() && keeper.worth_keeping(work);
  const std::optional<brain_refutation> by_brain = workers_.winner().refutation_of_brain();
  std::optional<node_refutation> refuted;
  const auto extract = [&] {
    std::function<void()> prepare;
    if (keep) prepare = [&] { keeper.prepare(work); };
    workers_.with_spare_thread([&](watchdog& guard) { refuted = replayed(work, guard); }, prepare);
  };
  if (options_.want_core || options_.want_proof) {
    extract();
  } else if (keep) {
    unless_stopped(extract);
  }
  // It comes after the evidence, which a limit would take away along with the answer.
  workers_.first().keep_lemmas_of_engines(by_brain);
  workers_.release_brains_and_record();
  if (!refuted) return;
  if (keep) keeper.keep(*refuted, work);
  if (options_.want_core) result.core = std::move(refuted->core);
  result.core_is_untrimmed = options_.want_core && !refuted->reason;
  if (!options_.want_proof) return;
  if (!refuted->steps)
    throw call_error(error_code::file_cannot_open, "the search's record cannot be read back");
  top_ = std::move(*refuted->steps);
}

node_refutation instance_solve::replayed(ticks work, watchdog& guard) {
  const std::size_t most_literals =
      options_.want_proof ? all_steps
                          : workers_.lead().context().lemmas.largest_derivation(formula_);
  std::optional<refutation> found =
      workers_.winner().deducer().refuted(formula_, most_literals, guard);
  workers_.release_brains();
  if (found) {
    const bool for_user = options_.want_core && !options_.is_cube;
    unless_stopped([&] {
      shrink_core(*found, formula_, work, for_user, options_.deducing, most_literals, guard);
    });
  }
  return from_deduction(std::move(found), formula_.size(), counters_.deducing.conflicts);
}

/// Refutes `clauses` with only lemmas that have their derivations, and gives the last steps. Those
/// lemmas can then be cited. `found` may get a core. Nothing if it takes over `budget`.
std::optional<derivation> instance_solve::refute_with_proof(const cnf& clauses, bool want_core,
                                                            ticks budget, solve_result& found) {
  solve_options inner = options_;
  inner.want_core = want_core;
  inner.want_trace = false;
  inner.want_proof = true;
  inner.streams = {};
  inner.training.may_derive_again = false;
  const ticks start = guard_.spent();
  bool is_refuted = false;
  watchdog::child limit(guard_, [&] { return !is_refuted && guard_.spent() - start > budget; });
  instance_solve again(clauses, inner, store_, limit, derived_again_);
  verdict answer = verdict::unknown;
  unless_stopped([&] { answer = again.workers_.run(); });
  limit.rethrow();
  if (answer == verdict::unknown) return std::nullopt;
  BJ_REQUIRE(answer == verdict::unsatisfiable);
  is_refuted = true;
  limit.rearm();
  again.take_answer(found);
  again.workers_.gather_lemmas();
  proof_graph graph = again.workers_.lead().context().lemmas.assemble(std::move(again.top_));
  workers_.lead().context().lemmas.adopt(graph.lemmas);
  return std::move(graph.top);
}

/// For a stored lemma whose derivation was not kept. False if that takes far longer than it once
/// did: the rest of the formula may have shown the way.
bool instance_solve::derive_again(const lemma_ref& used) {
  solve_result unused;
  std::optional<derivation> steps = refute_with_proof(
      used->clauses, false, least_second_try + second_try_factor * used->work, unused);
  if (!steps) return false;
  workers_.lead().context().lemmas.save(used, std::move(steps));
  return true;
}

void instance_solve::prove_anew(solve_result& result) {
  top_ =
      refute_with_proof(formula_, options_.want_core, deducing_search::unlimited, result).value();
}

solve_result solve_instance(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters) {
  instance_solve solve(formula, options, store, guard, counters);
  verdict answer = verdict::unknown;
  unless_stopped([&] { answer = solve.workers().run(); });
  if (answer == verdict::unknown && options.stores_progress(guard.reason())) {
    solve.workers().first().keep_progress();
  }
  return solve.conclude(answer);
}

}  // namespace bj
