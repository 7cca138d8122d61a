#include "library/cube_solving.h"

#include <sstream>

#include "library/cubes/inner_watchdog.h"
#include "library/limit_monitor.h"
#include "library/option_table.h"

namespace bj {
namespace {

/// The counters that add up over solves, in the order in which a report has them.
std::vector<std::uint64_t*> summable_counters(solve_counters& all) {
  training_counters& training = all.training;
  std::vector<std::uint64_t*> fields = {&all.deducing_work,
                                        &all.training_work,
                                        &training.laps,
                                        &training.recoils,
                                        &training.nodes,
                                        &training.saved,
                                        &training.finds,
                                        &training.quick_discards,
                                        &training.rejected_uses,
                                        &training.remembered_models,
                                        &training.symmetric_branches};
  for (finder_counters* finder :
       {&training.equal, &training.variant, &training.embedded, &training.crowded}) {
    fields.insert(fields.end(), {&finder->tries, &finder->hits, &finder->work});
  }
  for (const deducing_counter& row : deducing_counter_table) {
    fields.push_back(&(all.deducing.*row.member));
  }
  return fields;
}

std::vector<std::uint64_t> counts_of(solve_counters& counters) {
  std::vector<std::uint64_t> counts;
  for (const std::uint64_t* field : summable_counters(counters)) counts.push_back(*field);
  return counts;
}

settings settings_from(const std::string& text) {
  settings chosen;
  std::istringstream words(text);
  for (std::string name, value; words >> name >> value;) {
    set_option(chosen, find_option(name), value);
  }
  return chosen;
}

cubes::cube_report solve_cube(const cubes::assignment& task, solve_options options, skeleton& store,
                              watchdog& guard) {
  options.is_cube = true;
  options.only_deduce |= !task.train;
  options.want_core = task.want_core;
  options.want_proof = task.terms.want_proof;
  options.want_trace = false;
  solve_counters counters;
  solve_result result = solve_instance(task.clauses, options, store, guard, counters);

  cubes::cube_report report;
  report.answer = result.answer;
  report.laps = counters.laps();
  report.training_helped = counters.training.finds + counters.training.symmetric_branches > 0;
  report.counters = counts_of(counters);
  report.values = std::move(result.values);
  report.proof = std::move(result.proof);
  if (!result.core.empty()) report.core.resize(task.clauses.size());
  for (const clause_index index : result.core) report.core[index] = true;
  return report;
}

}  // namespace

std::string settings_text(const settings& chosen) {
  std::string text;
  for (const option& row : option_table()) {
    const std::string value = option_text(chosen, row);
    if (value != option_text({}, row)) text.append(row.name).append(" ").append(value).append("\n");
  }
  return text;
}

cubes::cube_solver make_cube_solver(bool limits_memory) {
  // The limit is on growth since the first cube, as the lemmas stay from one to the next.
  return [limits_memory, known = std::optional<std::string>(), chosen = settings(),
          limits = limit_monitor(0, 0)](const cubes::assignment& task, skeleton& store,
                                        watchdog& guard) mutable {
    if (known != task.terms.settings) {
      chosen = settings_from(task.terms.settings);
      limits = limit_monitor(0, limits_memory ? chosen.memory_limit : 0);
      known = task.terms.settings;
    }
    if (!limits_memory) return solve_cube(task, chosen.search, store, guard);
    cubes::inner_watchdog watch(guard, [&limits] {
      if (limits.check() != stop_reason::none) throw stopped(stop_reason::memory);
      return false;
    });
    cubes::cube_report report = solve_cube(task, chosen.search, store, watch.guard());
    // Otherwise it is the cube's budget that ran out.
    if (guard.reason() == stop_reason::none) watch.rethrow();
    return report;
  };
}

void add_counters(const cubes::cube_report& report, solve_counters& total) {
  const std::vector<std::uint64_t*> fields = summable_counters(total);
  for (std::size_t at = 0; at < std::min(fields.size(), report.counters.size()); ++at) {
    *fields[at] += report.counters[at];
  }
}

}  // namespace bj
