#pragma once

#include <cstdint>
#include <vector>

namespace bj::linear {

struct flow_arc {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::int64_t capacity = 0;
};

/// What each arc carries in a largest flow from node 0 to node 1.
std::vector<std::int64_t> max_flow(std::uint32_t num_nodes, const std::vector<flow_arc>& arcs);

}  // namespace bj::linear
