#pragma once

#include <optional>
#include <string>

#include "library/formula/cnf.h"
#include "skeleton/skeleton.h"

namespace bj {

/// Stores and indexes `formula` as a solve would after refuting it, but on the user's word. Returns
/// why not, if a model is known or is found at a glance. Throws `stopped`.
std::optional<std::string> fault_in_trusting(const cnf& formula, skeleton& store, watchdog& guard);

}  // namespace bj
