// The 2016 flags are long names after one hyphen, which CLI11 does not parse.

#include "programs/batch/batch_request.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <string_view>

namespace bj::programs {
namespace {

struct flag {
  std::string_view name;
  std::string_view alias;
  bool batch_request::*member;
  const char* help;
};

constexpr auto flags = std::to_array<flag>({
    {"-only_deduc", "", &batch_request::only_deduce, "Do no training at all"},
    {"-proof", "-write_proof", &batch_request::write_proofs,
     "Write a JSON proof of each refutation"},
    {"-test", "-test_result", &batch_request::test, "Compare each result with an earlier run's"},
    {"-test-save", "", &batch_request::test_save, "Save each result for -test to compare with"},
    {"-rr", "", &batch_request::as_release, "Make the debug library search as the release one"},
    {"-paths", "", &batch_request::print_paths, "Print the solver's paths"},
    {"-v", "--version", &batch_request::version, "Print the version"},
    {"-h", "--help", &batch_request::help, "Print this help"},
});

/// `meaning` tells the user what the flag takes.
std::size_t parse_count(std::string_view text, std::size_t most, const std::string& meaning) {
  std::size_t value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || stop != text.data() + text.size() || value > most) {
    throw std::invalid_argument(meaning + ", not '" + std::string(text) + "'");
  }
  return value;
}

}  // namespace

batch_request parse_batch_request(int argc, char** argv) {
  batch_request asked;
  for (int index = 1; index < argc; ++index) {
    const std::string word = argv[index];
    const auto take_value = [&] {
      if (++index == argc) throw std::invalid_argument(word + " needs a value");
      return argv[index];
    };
    const auto* const known = std::find_if(flags.begin(), flags.end(), [&word](const flag& row) {
      return word == row.name || word == row.alias;
    });
    if (!word.starts_with('-')) {
      if (!asked.file.empty()) throw std::invalid_argument("give one file, or a .lst of several");
      asked.file = word;
    } else if (known != flags.end()) {
      asked.*known->member = true;
    } else if (word == "-root") {
      asked.root = take_value();
    } else if (word == "-max_mem") {
      asked.memory_kilobytes =
          static_cast<double>(parse_count(take_value(), SIZE_MAX, "-max_mem takes a number of KB"));
    } else if (word == "-threads") {
      constexpr std::size_t most = batch_request::most_threads;
      asked.threads = parse_count(take_value(), most,
                                  "-threads takes a number from 0 to " + std::to_string(most));
    } else {
      throw std::invalid_argument("unknown flag " + word + " (see -h)");
    }
  }
  if (asked.file.empty() && !asked.help && !asked.version && !asked.print_paths) {
    throw std::invalid_argument("no file to solve (see -h)");
  }
  return asked;
}

void print_batch_help(const char* program) {
  std::printf(
      "Usage: %s FILE [FLAGS]\n\n"
      "Solves FILE, or each file that it lists if its name ends in .lst. Writes the results to\n"
      "FILE_results.log and a summary to FILE_stats.log.\n\n"
      "  -root DIR              Where to train; default the current folder\n"
      "  -max_mem KB            Give up on a formula that takes this much memory\n"
      "  -threads N             Work on N threads, or with 0 on all cores; default 1\n",
      program);
  for (const flag& row : flags) {
    std::string names(row.name);
    if (!row.alias.empty()) names.append(", ").append(row.alias);
    std::printf("  %-22s %s\n", names.c_str(), row.help);
  }
}

}  // namespace bj::programs
