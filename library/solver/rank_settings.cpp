#include "library/solver/rank_settings.h"

#include <sstream>

#include "library/cubes/solve_on_ranks.h"
#include "library/solver/limit_monitor.h"
#include "library/solver/option_table.h"

namespace bj {
namespace {

/// A rank is heard from this many times within the timeout, and at least once a second.
constexpr double heartbeats_per_timeout = 8;

settings settings_from(const std::string& text) {
  settings chosen;
  std::istringstream words(text);
  for (std::string name, value; words >> name >> value;) {
    set_option(chosen, find_option(name), value);
  }
  return chosen;
}

/// The options that are not at their defaults.
std::string settings_text(const settings& chosen) {
  std::string text;
  for (const option& row : option_table()) {
    const std::string value = option_text(chosen, row);
    if (value != option_text({}, row)) text.append(row.name).append(" ").append(value).append("\n");
  }
  return text;
}

}  // namespace

cubes::job_options job_options_for(const settings& chosen, const cubes::channel& link) {
  const double pulse =
      chosen.rank_timeout > 0 ? std::min(chosen.rank_timeout / heartbeats_per_timeout, 1.0) : 1;
  cubes::job_options made;
  made.terms = {.settings = settings_text(chosen),
                .want_proof = chosen.search.proves(),
                .ranks = link.ranks,
                .store_bytes = skeleton_bytes(chosen),
                .heartbeat_milliseconds = static_cast<std::uint32_t>(1000 * pulse),
                .release = link.release};
  made.want_core = chosen.search.want_core;
  made.cube_ticks = chosen.cube_ticks;
  made.patience = chosen.rank_timeout;
  return made;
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
    if (!limits_memory) return cubes::solve_cube(task, chosen.search, store, guard);
    watchdog::child watch(guard, [&limits] {
      if (limits.check() != stop_reason::none) throw stopped(stop_reason::memory);
      return false;
    });
    cubes::cube_report report = cubes::solve_cube(task, chosen.search, store, watch);
    // Otherwise it is the cube's budget that ran out.
    if (guard.reason() == stop_reason::none) watch.rethrow();
    return report;
  };
}

}  // namespace bj
