#pragma once

#include <string>

#include "library/formula/watchdog.h"

namespace bj {

/// Whether `path` is a plain file that may hold a formula. Formulas have many formats, so that is
/// any that is neither empty nor like a DRAT proof. Throws `stopped`.
bool holds_formula(const std::string& path, watchdog& guard);

}  // namespace bj
