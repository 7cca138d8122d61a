#include "library/linear/combining/shortage.h"

#include <algorithm>

#include "library/linear/combining/max_flow.h"

namespace bj::linear {
namespace {

constexpr std::uint32_t source_node = 0;
constexpr std::uint32_t sink_node = 1;
constexpr std::uint32_t first_member_node = 2;
constexpr ticks flow_per_arc = 40;

/// The members that one which is short can take variables from, and so on. They have all of those
/// variables between them, and it is not enough.
row_sum crowd_around(std::uint32_t wanting, const packing& packed, std::uint32_t num_nodes,
                     const std::vector<flow_arc>& arcs, const std::vector<std::int64_t>& flows) {
  const flat_lists<std::uint32_t> next(num_nodes, [&](const auto& add) {
    for (std::size_t at = 0; at < arcs.size(); ++at) {
      if (arcs[at].from == source_node || arcs[at].to == sink_node) continue;
      add(arcs[at].from, arcs[at].to);
      if (flows[at] > 0) add(arcs[at].to, arcs[at].from);
    }
  });
  std::vector<bool> is_reached(num_nodes);
  is_reached[wanting] = true;
  for (std::vector<std::uint32_t> agenda{wanting}; !agenda.empty();) {
    const std::uint32_t node = agenda.back();
    agenda.pop_back();
    for (const std::uint32_t other : next[node]) {
      if (!is_reached[other]) agenda.push_back(other);
      is_reached[other] = true;
    }
  }
  row_sum crowd;
  for (std::uint32_t at = 0; at < packed.members.size(); ++at) {
    const std::uint32_t outer = packed.members[at].within;
    const bool is_implied = outer != packing::outermost && is_reached[first_member_node + outer];
    if (is_reached[first_member_node + at] && !is_implied)
      crowd.rows.push_back({packed.members[at].row});
  }
  return crowd;
}

}  // namespace

sharing_out share_out(const row_pool& pool, const packing& packed, watchdog& guard) {
  const auto num_members = static_cast<std::uint32_t>(packed.members.size());
  // The first arcs give each member what it needs beyond those inside it.
  std::vector<flow_arc> arcs;
  for (std::uint32_t at = 0; at < num_members; ++at) {
    const packing::member& member = packed.members[at];
    arcs.push_back({source_node, first_member_node + at, pool[member.row].bound});
    if (member.within == packing::outermost) continue;
    std::int64_t& beyond = arcs[member.within].capacity;
    beyond = std::max<std::int64_t>(beyond - pool[member.row].bound, 0);
  }
  const std::uint32_t first_variable_node = first_member_node + num_members;
  excerpt_builder variables;
  std::vector<quanton> claimed;
  for (std::uint32_t at = 0; at < num_members; ++at) {
    guard.poll(flow_per_arc * pool[packed.members[at].row].size);
    for (const quanton literal : pool[packed.members[at].row].literals()) {
      arcs.push_back(
          {first_member_node + at, first_variable_node + variables.own(literal).var(), 1});
      claimed.push_back(literal);
    }
  }
  const std::uint32_t num_nodes = first_variable_node + variables.so_far().clauses.num_vars();
  for (std::uint32_t node = first_variable_node; node < num_nodes; ++node) {
    arcs.push_back({node, sink_node, 1});
  }
  const std::vector<std::int64_t> flows = max_flow(num_nodes, arcs);

  sharing_out result;
  for (std::uint32_t at = 0; at < num_members; ++at) {
    if (flows[at] == arcs[at].capacity) continue;
    result.shortage = crowd_around(first_member_node + at, packed, num_nodes, arcs, flows);
    return result;
  }
  for (std::size_t at = 0; at < claimed.size(); ++at) {
    if (flows[num_members + at] > 0) result.values.push_back(claimed[at]);
  }
  return result;
}

}  // namespace bj::linear
