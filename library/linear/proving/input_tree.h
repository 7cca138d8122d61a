#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj::linear {

/// A binary tree over some inputs, which are the nodes from 0. Each pair of children makes the next
/// node, so the root is the last.
using input_tree = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

/// The order in which `encoding` seems to add up its first `num_inputs` variables.
input_tree tree_of_inputs(const cnf& encoding, variable num_inputs, watchdog& guard);

}  // namespace bj::linear
