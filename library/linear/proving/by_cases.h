#pragma once

#include <optional>

#include "library/formula/watchdog.h"
#include "library/linear/proving/fragment.h"
#include "library/linear/row.h"

namespace bj::linear {

/// Goes through the values of the row's literals that unit propagation leaves open. Nothing if one
/// of them breaks the row.
std::optional<fragment> prove_by_cases(const row& claimed, watchdog& guard);

}  // namespace bj::linear
