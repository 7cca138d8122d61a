#include "library/solver/modes.h"

#include <utility>

#include "library/cubes/solve_on_ranks.h"
#include "library/models/list_models.h"
#include "library/models/weighting.h"
#include "library/procedures/account.h"
#include "library/solver/rank_settings.h"
#include "library/solver/user_model.h"

namespace bj {
namespace {

/// What the main search gets before models are listed or counted: about half a second, and more
/// for each literal. A formula that has a model seldom takes it all.
constexpr ticks first_try = 100'000'000;
constexpr ticks first_try_per_literal = 2000;

solve_result solve_within(ticks budget, const cnf& formula, solve_options options, skeleton& store,
                          watchdog& guard, solve_counters& counters) {
  options.may_be_resumed = false;
  watchdog::child limit(guard, [&] { return limit.spent() > budget; });
  solve_result found = solve_instance(formula, options, store, limit, counters);
  if (found.answer == verdict::unknown) limit.rethrow();
  guard.expired(limit.take_unreported());
  return found;
}

/// The main search gets a try first. Nothing if that refutes the formula.
std::optional<search_help> help_for_models(const solve_task& task) {
  const solve_options& options = task.record.options;
  if (options.only_deduce) return search_help();
  // The watchdog counts the work of all threads.
  const ticks budget = options.threads.resolved() *
                       (first_try + first_try_per_literal * task.input.clauses.num_literals());
  solve_counters counters;
  solve_result first =
      solve_within(budget, task.input.clauses, options, task.store, task.guard, counters);
  if (first.answer == verdict::unsatisfiable) {
    task.record.counters = std::move(counters);
    return std::nullopt;
  }
  const auto solve = [&task](const cnf& branch, ticks allowance, watchdog& guard) {
    solve_options alone = task.record.options;
    alone.threads = {};
    alone.want_core = true;
    solve_counters unreported;
    solve_result found = solve_within(allowance, branch, alone, task.store, guard, unreported);
    return search_help::answer{found.answer, std::move(found.values), std::move(found.core)};
  };
  return search_help{std::move(first.values), solve};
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
  const std::optional<search_help> help = help_for_models(task);
  if (!help) return conclude_count(task, 0, task.input.question.type());
  const solve_options& options = task.record.options;
  const counting_options how{.train = !options.only_deduce,
                             .find = options.training.find,
                             .write = options.training.write};
  counting_result counted =
      count_models(task.input, *help, how, task.store, task.guard, task.record.counting);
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
  const std::optional<search_help> help = help_for_models(task);
  if (!help) return conclude_count(task, 0, type);
  std::vector<long> literals;
  const auto receive = [&](const listed_model& found) {
    literals.clear();
    found.each_literal([&literals](long literal) { literals.push_back(literal); });
    literals.push_back(0);
    ++task.record.listed_models;
    return !task.take_model(literals.data());
  };
  const listing_result listed = list_models(task.input, *help, receive, task.guard);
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
  solve_result result =
      solve_instance(task.input.clauses, options, task.store, task.guard, task.record.counters);
  for (const std::string& argument : task.record.counters.linear.arguments) {
    if (task.chosen.trace_sums) task.tell(message_kind::trace, argument);
  }
  return result;
}

}  // namespace bj
