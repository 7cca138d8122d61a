#pragma once

#include <string>
#include <string_view>

#include "library/io/call_error.h"

namespace bj {

/// Why a call gave no answer, as data.
struct failure {
  error_code code = error_code::no_error;
  std::string message;
  /// A place in the input, or the call stack of a failed check.
  std::string origin;
  /// The check that failed.
  std::string assertion;

  // For bad input: the fields of input_error.
  long line = 0;
  long column = 0;
  char character = 0;
  long declared_vars = 0;
  long declared_clauses = 0;
  long read_clauses = 0;
  long bad_literal = 0;

  /// A limit or an interrupt, after which the answer is unknown rather than an error.
  bool at_limit = false;
};

/// Describes the exception being handled. `source` names the input that was being read.
failure current_failure(std::string_view source) noexcept;

}  // namespace bj
