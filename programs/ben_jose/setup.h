#pragma once

#include <ben_jose.hpp>

#include "programs/ben_jose/request.h"

namespace bj::programs {

/// A solver with the root, limits and options that were asked for. It warns on standard error.
ben_jose::solver make_solver(const request& asked);

/// Whether a call stopped at a limit or an interrupt, rather than failed.
inline bool is_limit(bj_error_t error) {
  return error == bje_timeout || error == bje_memout || error == bje_interrupted;
}

/// Prints one line on standard error.
void warn(const char* text);

}  // namespace bj::programs
