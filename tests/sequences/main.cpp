// bj-sequences: long runs of random call sequences, and replays of their traces.

#include <iostream>
#include <map>
#include <set>
#include <span>

#include "tests/sequences/generator.h"
#include "tests/sequences/shrinker.h"
#include "tests/support/scratch_folder.h"

using namespace bj::sequences;

namespace {

constexpr const char* usage = R"(Usage: bj-sequences [OPTION VALUE]...
  --seed N       The seed of the first sequence; default 1
  --rounds M     Run the seeds N to N + M - 1; default 1000
  --replay FILE  Run a trace instead, and print it with what each call gave
  --shrink FILE  The same, but shrink it if it fails
  --print N      Print the trace of seed N
  --seconds S    Processor time after which a sequence hangs; default 30
  --tries T      Runs of each candidate while shrinking, for races; default 1
Each kind of failure is printed once, as a shrunk trace. The exit status is then 1.
)";

using flag_map = std::map<std::string, std::string>;

flag_map read_flags(std::span<char*> words) {
  flag_map flags = {{"--seed", "1"}, {"--rounds", "1000"}, {"--replay", ""}, {"--shrink", ""},
                    {"--print", ""}, {"--seconds", "30"},  {"--tries", "1"}};
  for (std::size_t index = 0; index < words.size(); index += 2) {
    const std::string flag = words[index];
    if (!flags.contains(flag)) throw std::invalid_argument("there is no option " + flag);
    if (index + 1 == words.size()) throw std::invalid_argument(flag + " needs a value");
    flags[flag] = words[index + 1];
  }
  return flags;
}

bool replay(const std::string& path, bool with_shrinking, const shrink_options& options) {
  if (!bj::testing::exists(path)) throw std::invalid_argument("there is no file " + path);
  failing_run run{parse_trace(bj::testing::read_file(path)), {}};
  for (long left = options.tries; left > 0 && !run.report.failed; --left) {
    run.report = run_sequence(run.calls, options.run);
  }
  if (with_shrinking && run.report.failed) run = shrink(run, options);
  std::cout << annotated_trace(run.calls, run.report);
  return !run.report.failed;
}

bool explore(std::uint64_t first, std::uint64_t rounds, const shrink_options& options) {
  std::map<std::string, long> tally;
  std::set<std::string> kinds;
  for (std::uint64_t seed = first; seed - first < rounds; ++seed) {
    const sequence calls = random_sequence(seed);
    const run_report report = run_sequence(calls, options.run);
    for (std::size_t index = 0; index < report.outcomes.size(); ++index) {
      ++tally[calls[index].name + ' ' + report.outcomes[index]];
    }
    if (!report.failed) continue;
    ++tally["FAILED: " + report.failed->kind];
    if (!kinds.insert(report.failed->kind).second) continue;
    std::cout << "# seed " << seed << '\n' << std::flush;
    const failing_run small = shrink({calls, report}, options);
    std::cout << annotated_trace(small.calls, small.report) << '\n' << std::flush;
  }
  for (const auto& [outcome, times] : tally) std::cout << "# " << times << '\t' << outcome << '\n';
  return kinds.empty();
}

bool obey(const flag_map& flags) {
  const shrink_options options{.run = {.seconds = std::stod(flags.at("--seconds"))},
                               .tries = std::stol(flags.at("--tries"))};
  if (options.run.seconds <= 0 || options.tries <= 0) {
    throw std::invalid_argument("--seconds and --tries must be above 0");
  }
  if (!flags.at("--replay").empty()) return replay(flags.at("--replay"), false, options);
  if (!flags.at("--shrink").empty()) return replay(flags.at("--shrink"), true, options);
  if (flags.at("--print").empty()) {
    return explore(std::stoull(flags.at("--seed")), std::stoull(flags.at("--rounds")), options);
  }
  std::cout << to_trace(random_sequence(std::stoull(flags.at("--print"))));
  return true;
}

}  // namespace

int main(int count, char** words) {
  try {
    return obey(read_flags({words + 1, words + count})) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "bj-sequences: " << error.what() << '\n' << usage;
    return 2;
  }
}
