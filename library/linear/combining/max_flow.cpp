#include "library/linear/combining/max_flow.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>

#include "library/formula/flat_lists.h"

namespace bj::linear {

std::vector<std::int64_t> max_flow(std::uint32_t num_nodes, const std::vector<flow_arc>& arcs) {
  using graph = boost::compressed_sparse_row_graph<>;
  // Each arc is two edges: 2 i along arc i, and 2 i + 1 against it.
  const auto ends_of = [&](std::size_t edge) {
    const flow_arc& arc = arcs[edge / 2];
    return edge % 2 == 0 ? std::pair(arc.from, arc.to) : std::pair(arc.to, arc.from);
  };
  const flat_lists<std::size_t> leaving(num_nodes, [&](const auto& add) {
    for (std::size_t edge = 0; edge < 2 * arcs.size(); ++edge) add(ends_of(edge).first, edge);
  });
  std::vector<std::pair<std::uint32_t, std::uint32_t>> ends;
  std::vector<std::size_t> places(2 * arcs.size());
  for (const std::size_t edge : leaving.items()) {
    places[edge] = ends.size();
    ends.push_back(ends_of(edge));
  }
  graph network(boost::edges_are_sorted, ends.begin(), ends.end(), num_nodes);
  std::vector<std::int64_t> capacities(ends.size());
  std::vector<std::int64_t> left(ends.size());
  std::vector<graph::edge_descriptor> reverses(ends.size());
  for (std::size_t edge = 0; edge < places.size(); ++edge) {
    capacities[places[edge]] = edge % 2 == 0 ? arcs[edge / 2].capacity : 0;
    reverses[places[edge]] = {ends_of(edge ^ 1).first, places[edge ^ 1]};
  }
  const auto by_edge = [&](auto& values) {
    return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, network));
  };
  boost::push_relabel_max_flow(network, 0, 1, by_edge(capacities), by_edge(left), by_edge(reverses),
                               get(boost::vertex_index, network));
  std::vector<std::int64_t> flows(arcs.size());
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) flows[arc] = left[places[2 * arc + 1]];
  return flows;
}

}  // namespace bj::linear
