// The readers of DIMACS, result strings and the debug library's configuration.

#include <algorithm>
#include <numeric>
#include <optional>
#include <sstream>

#include "library/compat/debug_config.h"
#include "library/compat/result_string.h"
#include "library/formula/assertion.h"
#include "library/io/dimacs.h"
#include "library/io/dimacs_writer.h"
#include "library/models/count_models.h"
#include "library/solver/failure.h"
#include "tests/fuzz/targets.h"
#include "tests/support/compress.h"

namespace bj::fuzz {
namespace {

std::vector<std::string> dimacs_samples() {
  const std::string plain = "c a comment\np cnf 9 4\n1 -2 0\n2 3\n-9 0 4 0\n0\n";
  std::string wide = "\xFF\xFE";
  for (const char byte : plain) wide += {byte, '\0'};
  std::vector<std::string> samples{
      plain, wide, "\xEF\xBB\xBFP CNF 2000000000 2\r\n+7 -1999999999 0\r\n\t7 7 0\r\n%\r\n0\r\n"};
  samples.emplace_back("p cnf 7 3\nx1 -2 3 4 5 -6 7 0\n1 2 0\nx 3 3 -4 0\n");
  // "p cnf 2 2\n1 2 0\n-1 2 0\n", from compress.
  samples.emplace_back(
      "\x1F\x9D\x90\x70\x40\x8C\x71\x63\x06\x84\x0C\x83\x0A\x62\x18\x04\x01\x43\x41\x0B\x85\x07\x1B"
      "\x02",
      24);
  for (const compression format : testing::all_compressions) {
    samples.push_back(testing::compress_as(format, plain) + testing::compress_as(format, "c\n"));
  }
  return samples;
}

std::optional<instance> try_dimacs(std::string_view bytes, bool relaxed) {
  read_options options;
  options.relaxed = relaxed;
  watchdog guard;
  try {
    return read_dimacs_memory(bytes, options, guard);
  } catch (const input_error& error) {
    const std::string_view cause = error.what();
    BJ_REQUIRE(
        std::all_of(cause.begin(), cause.end(), [](char c) { return c >= ' ' && c <= '~'; }));
    BJ_REQUIRE(!relaxed || cause.find("--relaxed") == cause.npos);
    return std::nullopt;
  }
}

bool same_instance(const std::optional<instance>& found, const instance& expected) {
  return found && found->clauses == expected.clauses && found->names == expected.names &&
         found->declared_vars == expected.declared_vars;
}

/// What is read strictly reads the same when relaxed, and survives being written.
bool run_dimacs(std::string_view bytes) {
  const std::optional<instance> strict = try_dimacs(bytes, false);
  const std::optional<instance> relaxed = try_dimacs(bytes, true);
  if (strict) BJ_REQUIRE(same_instance(relaxed, *strict));
  if (!relaxed) return false;
  std::vector<clause_index> all(relaxed->num_lines());
  std::iota(all.begin(), all.end(), 0);
  std::ostringstream written;
  write_dimacs(written, *relaxed, all);
  BJ_REQUIRE(same_instance(try_dimacs(written.str(), false), *relaxed));
  return strict.has_value();
}

std::vector<std::string> directive_samples() {
  return {"c t pwmc\np cnf 5 2 2\nc p show 1 5 0\n1 2 0\nc p weight 1 0.25 0\n-2 3 0\n",
          "c ind 2 0\np cnf 3 1\nc p weight -2 -1.5e-2 0\nc p weight 2 2/7 0\n1 2 3 0\n"};
}

/// Directives change no clause, and whatever is accepted can be counted.
bool run_directives(std::string_view bytes) {
  watchdog guard([&] { return guard.spent() > 1'000'000 ? stop_reason::time : stop_reason::none; });
  try {
    const instance problem = read_dimacs_memory(bytes, {.directives = true, .limits = {}}, guard);
    BJ_REQUIRE(same_instance(try_dimacs(bytes, false), problem));
    skeleton store({});
    counting_counters counters;
    const counting_result counted = count_models(problem, {}, {}, store, guard, counters);
    BJ_REQUIRE(counted.satisfiable || counted.count.decimal == "0");
    return true;
  } catch (const input_error&) {
    return false;
  } catch (const stopped&) {
    return true;
  }
}

std::vector<std::string> incremental_samples() {
  return {"c two queries\np inccnf\n1 -2 0\na -1 2 0\n2 3\n0\na 0\n4 0\n"};
}

/// Taking queries changes nothing for a formula that is read without, and every query is in range.
bool run_incremental(std::string_view bytes) {
  bool has_query = false;
  const std::function<void(const incremental_query&)> take = [&](const incremental_query& asked) {
    has_query = true;
    for (const clause_view literals : {asked.assumptions, asked.clauses.literals()}) {
      for (const quanton literal : literals)
        BJ_REQUIRE(literal.var() < input_limits::largest_variable);
    }
  };
  watchdog guard;
  const std::optional<instance> plain = try_dimacs(bytes, false);
  try {
    const instance rest = read_dimacs_memory(bytes, {.take_query = &take, .limits = {}}, guard);
    if (plain) BJ_REQUIRE(!has_query && same_instance(plain, rest));
    return true;
  } catch (const input_error&) {
    BJ_REQUIRE(!plain);
    return false;
  }
}

std::vector<std::string> result_samples() {
  return {"h04.cnf|no_satisf|1|7|0|2|0.003521|100|20|45|",
          "a|b.cnf|yes_satisf|0|0|9|0|12.5|3|2|1|\n", "|unknown|0|0|0|0|0|0|0|0|"};
}

/// What is parsed can be written, and that reads back the same.
bool run_result_string(std::string_view bytes) {
  result_fields record;
  try {
    record = parse_result_string(bytes);
  } catch (const call_error&) {
    return false;
  }
  const std::string written = result_string(record);
  BJ_REQUIRE(result_string(parse_result_string(written)) == written);
  return true;
}

std::vector<std::string> debug_config_samples() {
  return {"// levels\n0 -1\n4 10 20 // late\n7 3\n"};
}

bool run_debug_config(std::string_view bytes) {
  bool warned = false;
  debug_config(bytes, [&](message_kind, const std::string&) { warned = true; }).applied({}, 15);
  return !warned;
}

}  // namespace

std::vector<target> text_targets() {
  return {{"dimacs", dimacs_samples, run_dimacs},
          {"directives", directive_samples, run_directives},
          {"incremental", incremental_samples, run_incremental},
          {"result-string", result_samples, run_result_string},
          {"debug-config", debug_config_samples, run_debug_config}};
}

}  // namespace bj::fuzz
