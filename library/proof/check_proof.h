#pragma once

#include <string>
#include <string_view>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"

namespace bj {

struct check_result {
  bool verified = false;
  /// One line for the user: what was checked, or else the first step that fails, or why the proof
  /// cannot be read. It does not repeat the file's name.
  std::string message;
};

/// Checks that the file at `path`, which may be a pipe, refutes `formula`. Its content tells
/// whether it is a JSON proof, DRAT or LRAT, and text or binary. A missing or broken file is a
/// result like any other: this throws only `stopped` and std::bad_alloc.
check_result check_proof_file(const instance& formula, const std::string& path, watchdog& guard);

/// The same for a proof in memory.
check_result check_proof_bytes(const instance& formula, std::string_view bytes, watchdog& guard);

}  // namespace bj
