#pragma once

#include <string>

namespace bj::programs {

/// What the batch solver's command line asks for.
struct batch_request {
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
};

/// Throws std::invalid_argument, with a message for the user.
batch_request parse_batch_request(int argc, char** argv);

void print_batch_help(const char* program);

}  // namespace bj::programs
