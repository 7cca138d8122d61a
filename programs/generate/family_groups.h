#pragma once

#include <span>
#include <vector>

#include "programs/generate/families.h"

namespace bj::generate {

/// A family's sizes, in the order of its parameters and within their ranges.
using size_list = std::span<const long>;

/// The bound on a size that has no natural one. Three of them multiply within a `long`.
constexpr long large_size = 1'000'000;

// The parts of families(), one to a file.
std::vector<family> pigeonhole_families();
std::vector<family> placement_families();
std::vector<family> graph_families();
std::vector<family> arithmetic_families();

}  // namespace bj::generate
