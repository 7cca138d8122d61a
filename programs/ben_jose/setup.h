#pragma once

#include <ben_jose.hpp>

#include "programs/ben_jose/request.h"

namespace bj::programs {

/// Where to train: what was asked for, or the default. Nothing for training in memory.
std::optional<std::string> chosen_root(const request& asked);

/// A solver with the limits and options that were asked for. It prints its warnings and faults on
/// standard error, and its other messages as comments.
ben_jose::solver make_solver(const request& asked, const std::optional<std::string>& root);

/// Whether a call stopped at a limit or an interrupt, rather than failed.
inline bool is_limit(bj_error_t error) {
  return error == bje_timeout || error == bje_memout || error == bje_interrupted ||
         error == bje_conflict_limit;
}

}  // namespace bj::programs
