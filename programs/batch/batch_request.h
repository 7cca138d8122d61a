#pragma once

#include <cstddef>
#include <string>

namespace bj::programs {

/// What the batch solver's command line asks for.
struct batch_request {
  /// As many as one solve can take.
  static constexpr std::size_t most_threads = 1024;

  std::string file;
  std::string root;
  bool help = false;
  bool version = false;
  bool print_paths = false;
  bool only_deduce = false;
  bool write_proofs = false;
  bool test = false;
  bool test_save = false;
  bool as_release = false;
  double memory_kilobytes = 0;
  /// 0 is one for each core.
  std::size_t threads = 1;

  bool compares() const { return test && !test_save; }
  /// Not of 0 even on one core, so that a command means the same on every machine.
  bool repeats_exactly() const { return threads == 1; }
  std::string results_path() const { return file + "_results.log"; }
  std::string stats_path() const { return file + "_stats.log"; }
};

/// Throws std::invalid_argument, with a message for the user.
batch_request parse_batch_request(int argc, char** argv);

void print_batch_help(const char* program);

}  // namespace bj::programs
