#pragma once

#include <string>

#include "library/formula/watchdog.h"

namespace bj {

/// Whether `path` is a plain file that seems to hold a formula, in any format that the reader knows
/// of, and not a proof. Throws `stopped`.
bool holds_formula(const std::string& path, watchdog& guard);

}  // namespace bj
