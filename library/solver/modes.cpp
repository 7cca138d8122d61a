#include "library/solver/modes.h"

#include <utility>

#include "library/cubes/solve_on_ranks.h"
#include "library/models/list_models.h"
#include "library/procedures/account.h"
#include "library/solver/rank_settings.h"
#include "library/solver/user_model.h"

namespace bj {
namespace {

/// What the main search gets before models are listed or counted: about half a second, and more
/// for each literal. A formula that has a model seldom takes it all.
constexpr ticks first_try = 100'000'000;
constexpr ticks first_try_per_literal = 2000;

/// Listing and counting have only the brain to refute with, so training gets a try first. Its
/// model, if it finds one, saves them that search.
solve_result try_to_solve(const solve_task& task) {
  const solve_options& options = task.record.options;
  if (options.only_deduce) return {};
  // The watchdog counts the work of all threads.
  const ticks budget = options.threads.resolved() *
                       (first_try + first_try_per_literal * task.input.clauses.num_literals());
  watchdog::child limit(task.guard, [&] { return limit.spent() > budget; });
  solve_counters counters;
  solve_result found = solve_instance(task.input.clauses, options, task.store, limit, counters);
  if (found.answer == verdict::unknown) limit.rethrow();
  if (found.answer == verdict::unsatisfiable) task.record.counters = std::move(counters);
  return found;
}

verdict conclude_count(const solve_task& task, std::uint64_t models, const char* type) {
  watchdog unlimited;
  task.record.count = write_count(models, {}, type, unlimited);
  return models == 0 ? verdict::unsatisfiable : verdict::satisfiable;
}

evidence_request evidence_for(const solve_options& options) {
  return {.core = options.want_core, .proof = options.proves()};
}

solve_result conclude(const solve_task& task, procedure_result found,
                      const std::vector<std::string>& account) {
  for (const std::string& line : account) task.tell(message_kind::note, line);
  task.record.procedure_decided = found.decided_by == decider::procedure;
  task.record.procedure_wrong = found.claim_was_wrong();
  solve_result result;
  result.answer = found.answer;
  result.values = std::move(found.values);
  result.core = std::move(found.core);
  result.proof = std::move(found.proof);
  return result;
}

solve_result run_cover(const solve_task& task) {
  cover_listener listener;
  if (task.chosen.trace_sets) {
    listener.on_set = [&task](std::uint32_t round, clause_view set, std::uint64_t weight) {
      task.tell(message_kind::trace, account_of_set(round, set, weight, task.input));
    };
  }
  cover_result found =
      solve_by_cover(task.input.clauses, evidence_for(task.record.options), listener, task.guard);
  task.record.cover_laps = found.laps;
  const std::vector<std::string> account = account_of(found, task.input);
  return conclude(task, std::move(found), account);
}

solve_result run_triples(const solve_task& task) {
  const solve_options& options = task.record.options;
  triples_result found =
      solve_by_triples(task.input.clauses, evidence_for(options), options.deducing, task.guard);
  task.record.counters.deducing = found.deducing;
  const std::vector<std::string> account = account_of(found);
  return conclude(task, std::move(found), account);
}

verdict run_count(const solve_task& task) {
  const solve_result first = try_to_solve(task);
  if (first.answer == verdict::unsatisfiable) {
    return conclude_count(task, 0, task.input.question.type());
  }
  const solve_options& options = task.record.options;
  const counting_options how{.train = !options.only_deduce,
                             .find = options.training.find,
                             .write = options.training.write};
  counting_result counted =
      count_models(task.input, first.values, how, task.store, task.guard, task.record.counting);
  task.record.count = std::move(counted.count);
  return counted.satisfiable ? verdict::satisfiable : verdict::unsatisfiable;
}

verdict run_listing(const solve_task& task) {
  if (unused_variables(task.input) > user_model::most_unused_variables) {
    throw call_error(
        error_code::file_too_big,
        "over " + std::to_string(user_model::most_unused_variables) +
            " variables occur in no clause: count such models instead of listing them");
  }
  const char* const type = task.input.question.shown ? "pmc" : "mc";
  const solve_result first = try_to_solve(task);
  if (first.answer == verdict::unsatisfiable) return conclude_count(task, 0, type);
  std::vector<long> literals;
  const auto receive = [&](const listed_model& found) {
    literals.clear();
    found.each_literal([&literals](long literal) { literals.push_back(literal); });
    literals.push_back(0);
    ++task.record.listed_models;
    return !task.take_model(literals.data());
  };
  const listing_result listed = list_models(task.input, first.values, receive, task.guard);
  if (listed.end == listing_end::expired) return verdict::unknown;
  if (listed.end == listing_end::declined) return verdict::satisfiable;
  return conclude_count(task, listed.models, type);
}

solve_result run_on_ranks(const solve_task& task, cubes::channel& link) {
  settings chosen = task.chosen;
  chosen.search = task.record.options;
  cubes::job job{link, job_options_for(chosen, link), make_cube_solver(false), task.record.cubes};
  if (chosen.trace_cubes) {
    job.options.log = [&task](const std::string& line) { task.tell(message_kind::trace, line); };
  }
  return cubes::solve_on_ranks(task.input.clauses, task.record.options, task.store, task.guard,
                               task.record.counters, std::move(job));
}

}  // namespace

solve_result run_mode(const solve_task& task) {
  const solve_options& options = task.record.options;
  if (task.chosen.count || task.take_model) {
    if (evidence_for(options).any() || task.chosen.procedure != procedure_kind::training ||
        (task.chosen.count && task.take_model)) {
      throw call_error(error_code::bad_argument,
                       "listing and counting models go with neither each other, nor a procedure, "
                       "core, proof or report");
    }
    solve_result result;
    result.answer = task.chosen.count ? run_count(task) : run_listing(task);
    return result;
  }
  if (task.chosen.procedure == procedure_kind::cover) return run_cover(task);
  if (task.chosen.procedure == procedure_kind::triples) return run_triples(task);
  if (task.link != nullptr && task.link->rank == 0) return run_on_ranks(task, *task.link);
  return solve_instance(task.input.clauses, options, task.store, task.guard, task.record.counters);
}

}  // namespace bj
