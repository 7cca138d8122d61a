#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace bj {

/// Each has the name and the value of a bj_error_t. Those of the readers are in input_fault.
enum class error_code : std::uint8_t {
  no_error = 0,
  internal = 1,
  internal_ex = 2,
  memout = 3,
  timeout = 4,
  file_cannot_open = 6,
  file_corrupted = 7,
  file_too_big = 8,
  invalid_root_directory = 10,
  parse_bad_number = 11,
  interrupted = 19,
  bad_argument = 20,
  wrong_state = 21,
  file_cannot_write = 22,
  test_failed = 23,
  proof_rejected = 24,
  faults_found = 25,
  rank_failed = 26,
  conflict_limit = 27,
};

/// A call cannot do what was asked. what() is a whole message for the user.
struct call_error : std::runtime_error {
  call_error(error_code why, const std::string& message) : runtime_error(message), code(why) {}
  error_code code;
};

}  // namespace bj
