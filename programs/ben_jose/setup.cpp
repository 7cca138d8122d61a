#include "programs/ben_jose/setup.h"

#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "programs/ben_jose/commands.h"

namespace bj::programs {
namespace {

void warn(const char* text) { std::fprintf(stderr, "ben-jose: warning: %s\n", text); }

std::string environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::optional<std::string> default_root() {
  if (std::string root = environment("BEN_JOSE_ROOT"); !root.empty()) return root;
  // The XDG specification says to ignore a relative path.
  if (const std::string cache = environment("XDG_CACHE_HOME"); cache.starts_with('/')) {
    return cache + "/ben-jose";
  }
  if (const std::string home = environment("HOME"); !home.empty()) return home + "/.cache/ben-jose";
  warn("there is no home folder and no --root, so training lasts for this run only");
  return std::nullopt;
}

void apply_setting(ben_jose::solver& solver, const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) {
    throw std::invalid_argument("--set takes NAME=VALUE, not '" + setting + "'");
  }
  solver.set_option(setting.substr(0, equals), setting.substr(equals + 1));
}

}  // namespace

std::optional<std::string> chosen_root(const request& asked) {
  if (asked.no_skeleton) return std::nullopt;
  return asked.root ? asked.root : default_root();
}

ben_jose::solver make_solver(const request& asked, const std::optional<std::string>& root) {
  ben_jose::solver solver = root ? ben_jose::solver(*root) : ben_jose::solver();
  solver.on_message([quiet = asked.quiet](bj_message_kind_t kind, const char* text) {
    if (kind == bjm_warning) return warn(text);
    if (kind == bjm_fault) {
      std::fprintf(stderr, "%s\n", text);
    } else if (!quiet) {
      std::printf("c %s\n", text);
    }
  });
  solver.set_time_limit(asked.time_limit);
  solver.set_memory_limit(asked.memory_limit);
  // For the library, 0 is no limit.
  if (asked.conflict_limit) {
    solver.set_conflict_limit(*asked.conflict_limit == 0 ? 1 : *asked.conflict_limit);
  }
  solver.set_threads(asked.threads);
  if (asked.only_deduce) solver.set_option("only_deduc", "1");
  if (asked.relaxed) solver.set_option("relaxed", "1");
  for (const std::string& setting : asked.settings) apply_setting(solver, setting);
  return solver;
}

exit_status list_options_command(const request& /*asked*/) {
  const ben_jose::solver solver;
  std::puts("Options for --set NAME=VALUE, with their defaults:");
  for (long index = 0; const char* const name = bj_option_name(index); ++index) {
    const std::string setting = name + ('=' + solver.option(name));
    std::printf("  %-26s %s\n", setting.c_str(), bj_option_help(index));
  }
  std::puts("\nCounters in --stats:");
  for (long index = 0; const char* const name = bj_counter_name(index); ++index) {
    std::printf("  %-26s %s\n", name, bj_counter_help(index));
  }
  return success;
}

}  // namespace bj::programs
