#include "library/solve_on_ranks.h"

#include <algorithm>

#include "library/cube_solving.h"
#include "library/cubes/coordinator.h"
#include "library/cubes/inner_watchdog.h"
#include "library/training/training_search.h"

namespace bj {
namespace {

/// A rank is heard from this many times within the timeout, and at least once a second.
constexpr double heartbeats_per_timeout = 8;

class ranked_solve {
 public:
  ranked_solve(const solve_task& task, cubes::channel& link)
      : task_(task),
        options_(task.record.options),
        lemma_options_(lemma_options()),
        lemmas_(task.store, lemma_options_, on_cubes_.training, task.guard, options_.want_proof),
        context_(task.input.clauses, lemma_options_, options_.deducing, lemmas_, task.guard,
                 on_cubes_.training, options_.want_trace ? &result_.trace : nullptr),
        coordinator_(std::in_place, context_, link, make_cube_solver(false), job(link),
                     task.record.cubes) {}

  solve_result run() && {
    cubes::inner_watchdog turns(task_.guard, [&] {
      publish_counters();
      if (on_whole_.answered) coordinator_.reset();
      return coordinator_ && coordinator_->take_turn(turns.spent());
    });
    // Further threads would not stand still while this one sees to cubes.
    solve_options alone = options_;
    alone.threads = {};
    result_ = solve_instance(task_.input.clauses, alone, task_.store, turns.guard(), on_whole_);
    task_.record.cubes.whole_work = turns.spent();
    publish_counters();
    if (result_.answer != verdict::unknown) return std::move(result_);
    try {
      turns.rethrow();
      take_answer_of_cubes();
    } catch (const stopped&) {
      // At a limit of its own, rank 0 keeps its trace.
      if (task_.guard.reason() == stop_reason::none) throw;
    }
    publish_counters();
    return std::move(result_);
  }

 private:
  training_options lemma_options() const {
    training_options chosen = options_.training;
    if (options_.only_deduce) chosen.find = chosen.write = false;
    return chosen;
  }

  cubes::job_options job(const cubes::channel& link) {
    settings chosen = task_.chosen;
    chosen.search = options_;
    const double pulse =
        chosen.rank_timeout > 0 ? std::min(chosen.rank_timeout / heartbeats_per_timeout, 1.0) : 1;
    cubes::job_options made;
    made.terms = {.settings = settings_text(chosen),
                  .want_proof = options_.want_proof,
                  .ranks = link.ranks,
                  .store_bytes = skeleton_bytes(chosen),
                  .heartbeat_milliseconds = static_cast<std::uint32_t>(1000 * pulse),
                  .release = link.release};
    made.want_core = options_.want_core;
    made.cube_ticks = chosen.cube_ticks;
    made.patience = chosen.rank_timeout;
    made.on_report = [this](const cubes::cube_report& report) {
      add_counters(report, on_cubes_);
      publish_counters();
    };
    if (chosen.trace_cubes) {
      made.log = [this](const std::string& line) { task_.tell(message_kind::trace, line); };
    }
    return made;
  }

  void publish_counters() {
    task_.record.counters = on_whole_;
    task_.record.counters += on_cubes_;
  }

  /// It is stored as that of any solve, so that a later run of either kind takes one lap.
  void take_answer_of_cubes() {
    const verdict answer = coordinator_->tree().answer();
    context_.trace({.what = trace_event::kind::deduction, .count = on_cubes_.laps()});
    node_refutation whole;
    if (answer == verdict::satisfiable) {
      context_.trace({.what = trace_event::kind::satisfied});
      result_.values = coordinator_->tree().values();
    } else {
      const closure& refuted = coordinator_->tree().refutation();
      whole = {refuted.needs.clauses, single_use(refuted.use, context_.formula.num_vars()),
               refuted.use.used ? tree_size_of(*refuted.use.used) : 1};
      if (options_.want_core) result_.core = whole.core;
      if (options_.want_proof) result_.proof = lemmas_.assemble(whole.steps.value());
      // As for a split cube: without a proof, the steps would only pin cubes in the skeleton.
      if (!options_.want_proof) whole.steps.reset();
    }
    result_.answer = answer;
    // That frees the other ranks.
    coordinator_.reset();

    const cubes::cube_counters& spent = task_.record.cubes;
    const ticks work = spent.work + spent.resumed_work + spent.whole_work;
    training_search training(context_);
    if (answer == verdict::satisfiable) return training.remember_model(result_.values, work);
    training.remember_refutation(whole, work);
  }

  const solve_task& task_;
  const solve_options& options_;
  training_options lemma_options_;
  solve_counters on_whole_;
  solve_counters on_cubes_;
  solve_result result_;
  lemma_store lemmas_;
  training_context context_;
  std::optional<cubes::coordinator> coordinator_;
};

}  // namespace

solve_result solve_on_ranks(const solve_task& task, cubes::channel& link) {
  return ranked_solve(task, link).run();
}

}  // namespace bj
