#include "library/cubes/solve_on_ranks.h"

namespace bj::cubes {
namespace {

training_options lemma_options(const solve_options& options) {
  training_options chosen = options.training;
  if (options.only_deduce) chosen.find = chosen.write = false;
  return chosen;
}

/// Rank 0's loop: the coordinator and a solve of the whole formula take turns.
class ranked_solve {
 public:
  ranked_solve(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
               solve_counters& counters, job ranks)
      : options_(options),
        counters_(counters),
        cube_counters_(ranks.counters),
        lemma_options_(lemma_options(options)),
        lemmas_(store, lemma_options_, on_cubes_.training, guard, options.proves()),
        context_(formula, lemma_options_, options.deducing, lemmas_, guard, on_cubes_.training,
                 options.want_trace ? &result_.trace : nullptr) {
    ranks.options.on_report = [this](const cube_report& report) {
      solve_counters on_cube;
      on_cube.add_counts(report.counters);
      on_cube.training.skipped_tree = report.skipped_tree;
      on_cubes_ += on_cube;
      publish_counters();
    };
    coordinator_.emplace(context_, ranks.link, std::move(ranks.solve), std::move(ranks.options),
                         ranks.counters);
  }

  solve_result run() && {
    search();
    if (coordinator_ && coordinator_->tree().answer() != verdict::unknown) take_answer_of_cubes();
    publish_counters();
    return std::move(result_);
  }

 private:
  /// Ends with the whole formula's result, which is unknown if the cubes were first.
  void search() {
    watchdog& guard = context_.guard;
    solve_options alone = options_;
    // Further threads would not stand still while this one sees to cubes.
    alone.threads = {};
    // That would be one rank's work, while the others stood idle.
    alone.training.may_derive_again = false;
    watchdog::child whole_guard(guard, [this] {
      publish_counters();
      return false;
    });
    instance_solve whole(context_.formula, alone, lemmas_.store(), whole_guard, on_whole_);
    verdict answer = verdict::unknown;
    try {
      while (answer == verdict::unknown && !coordinator_->take_turn(whole_guard.spent())) {
        answer = whole.workers().winner().take_turn();
      }
    } catch (const stopped&) {
      // At a limit of its own, rank 0 keeps its trace.
      if (guard.reason() == stop_reason::none) {
        whole_guard.rethrow();
        throw;
      }
    }
    // That frees the other ranks.
    if (answer != verdict::unknown) coordinator_.reset();
    result_ = whole.conclude(answer);
    cube_counters_.whole_work = whole_guard.spent();
    if (guard.reason() == stop_reason::none) whole_guard.rethrow();
  }

  void publish_counters() {
    counters_ = on_whole_;
    counters_ += on_cubes_;
  }

  /// It is stored as that of any solve, so that a later run of either kind takes one lap.
  void take_answer_of_cubes() {
    const cube_tree& tree = coordinator_->tree();
    const ticks work =
        cube_counters_.work + cube_counters_.resumed_work + cube_counters_.whole_work;
    answer_keeper keeper(context_);
    context_.trace({.what = trace_event::kind::deduction, .count = on_cubes_.laps()});
    result_.answer = tree.answer();
    if (result_.answer == verdict::satisfiable) {
      context_.trace({.what = trace_event::kind::satisfied});
      result_.values = tree.values();
      coordinator_.reset();
      return keeper.keep(engine::report{.values = result_.values}, work);
    }
    node_refutation whole = from_use(tree.refutation(), context_.formula.num_vars());
    if (options_.want_core) result_.core = whole.core;
    if (options_.proves()) result_.proof = lemmas_.assemble(whole.steps.value());
    // As for a split cube: without a proof, the steps would only pin cubes in the skeleton.
    if (!options_.proves()) whole.steps.reset();
    coordinator_.reset();
    keeper.keep(whole, work);
  }

  const solve_options& options_;
  solve_counters& counters_;
  cube_counters& cube_counters_;
  training_options lemma_options_;
  solve_counters on_whole_;
  solve_counters on_cubes_;
  solve_result result_;
  lemma_store lemmas_;
  training_context context_;
  std::optional<coordinator> coordinator_;
};

}  // namespace

cube_report solve_cube(const assignment& task, solve_options options, skeleton& store,
                       watchdog& guard) {
  options.is_cube = true;
  options.only_deduce |= !task.train;
  options.want_core = task.want_core;
  options.want_proof = task.terms.want_proof;
  options.want_trace = false;
  solve_counters counters;
  solve_result result = solve_instance(task.clauses, options, store, guard, counters);

  cube_report report;
  report.answer = result.answer;
  report.laps = counters.laps();
  report.training_helped = counters.training.finds + counters.training.symmetric_branches > 0;
  report.counters = counters.counts();
  report.skipped_tree = counters.training.skipped_tree;
  report.values = std::move(result.values);
  report.proof = std::move(result.proof);
  if (!result.core.empty()) report.core.resize(task.clauses.size());
  for (const clause_index index : result.core) report.core[index] = true;
  return report;
}

solve_result solve_on_ranks(const cnf& formula, const solve_options& options, skeleton& store,
                            watchdog& guard, solve_counters& counters, job ranks) {
  return ranked_solve(formula, options, store, guard, counters, std::move(ranks)).run();
}

}  // namespace bj::cubes
