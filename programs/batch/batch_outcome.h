#pragma once

#include <ben_jose.h>

#include <string>
#include <vector>

namespace bj::programs {

struct solver_message {
  bj_message_kind_t kind;
  std::string text;
};

/// What is left of one entry's solve once its solver has gone on to another.
struct batch_outcome {
  bj_output_t output;
  std::string result_string;
  std::string error_message;
  std::string error_stack;
  /// Empty without a proof.
  std::string proof_path;
  /// Those that were held back, to be printed in the entry's turn.
  std::vector<solver_message> messages;
};

}  // namespace bj::programs
