#pragma once

#include <string>
#include <vector>

#include "library/formula/random.h"

namespace bj::fuzz {

/// One of `samples` after a few random edits: to its bits, its numbers and its lines.
std::string mutant_of(const std::vector<std::string>& samples, random_source& random);

}  // namespace bj::fuzz
