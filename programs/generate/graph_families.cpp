// Formulas about graphs: colourings, cliques and parities.

#include <algorithm>
#include <stdexcept>

#include "programs/generate/family_groups.h"
#include "programs/generate/formula_builder.h"

namespace bj::generate {
namespace {

/// A variable for each edge of the complete graph, under both orders of its ends.
literal_table edge_variables(formula_builder& out, long vertices) {
  literal_table edge(vertices, literal_list(vertices));
  for_each_subset(vertices, 2, [&](const std::vector<long>& ends) {
    edge[ends[0]][ends[1]] = edge[ends[1]][ends[0]] = out.fresh();
  });
  return edge;
}

/// The sizes are the vertices, the percentage of pairs that are edges, and the colours.
void colour_random_graph(formula_builder& out, size_list sizes, long clique_size) {
  const long vertices = sizes[0];
  const long percent = sizes[1];
  const long colours = sizes[2];
  const double edges =
      binomial(vertices, 2) * static_cast<double>(percent) / 100 + binomial(clique_size, 2);
  require_room(2 * edges * static_cast<double>(colours));
  const std::vector<variable> rank = random_order(vertices, out.random());
  const literal_table painted = out.fresh(vertices, colours);
  for (const literal_list& vertex : painted) out.add(vertex);
  for_each_subset(vertices, 2, [&](const std::vector<long>& ends) {
    const bool in_clique = std::max(rank[ends[0]], rank[ends[1]]) < clique_size;
    if (!in_clique && out.random().below(100) >= percent) return;
    for (long colour = 0; colour < colours; ++colour) {
      out.add({~painted[ends[0]][colour], ~painted[ends[1]][colour]});
    }
  });
}

void colouring(formula_builder& out, size_list sizes) { colour_random_graph(out, sizes, 0); }

void planted_clique(formula_builder& out, size_list sizes) {
  if (sizes[0] <= sizes[2]) throw std::invalid_argument("VERTICES must be more than COLOURS");
  colour_random_graph(out, sizes, sizes[2] + 1);
}

void clique_colour(formula_builder& out, size_list sizes) {
  const long vertices = sizes[0];
  const long clique = sizes[1];
  require_room(3 * binomial(vertices, 2) * static_cast<double>(clique * clique));
  const literal_table member_is = out.fresh(clique, vertices);
  const literal_table painted = out.fresh(vertices, clique - 1);
  const literal_table edge = edge_variables(out, vertices);
  for (const literal_list& member : member_is) out.exactly_one(member);
  for (long vertex = 0; vertex < vertices; ++vertex) {
    out.at_most_one(column_of(member_is, vertex));
    out.exactly_one(painted[vertex]);
  }
  for_each_subset(vertices, 2, [&](const std::vector<long>& ends) {
    const quanton joined = edge[ends[0]][ends[1]];
    for_each_subset(clique, 2, [&](const std::vector<long>& members) {
      out.add({joined, ~member_is[members[0]][ends[0]], ~member_is[members[1]][ends[1]]});
      out.add({joined, ~member_is[members[1]][ends[0]], ~member_is[members[0]][ends[1]]});
    });
    for (long colour = 0; colour < clique - 1; ++colour) {
      out.add({~joined, ~painted[ends[0]][colour], ~painted[ends[1]][colour]});
    }
  });
}

void ramsey(formula_builder& out, size_list sizes) {
  const long vertices = sizes[2];
  for (const long size : sizes.first(2)) require_room(binomial(vertices, size) * binomial(size, 2));
  const literal_table is_blue = edge_variables(out, vertices);
  for (const bool blue : {false, true}) {
    const long size = sizes[blue ? 1 : 0];
    for_each_subset(vertices, size, [&](const std::vector<long>& clique) {
      literal_list some_edge_differs;
      for_each_subset(size, 2, [&](const std::vector<long>& ends) {
        some_edge_differs.push_back(is_blue[clique[ends[0]]][clique[ends[1]]] ^ blue);
      });
      out.add(some_edge_differs);
    });
  }
}

/// A graph with a variable on each edge. Each edge counts at both ends, so the vertices' parities
/// cannot add up to an odd number.
class parity_graph {
 public:
  parity_graph(formula_builder& out, long vertices) : out_(out), edges_at_(vertices) {}

  void join(long first, long second) {
    const quanton edge = out_.fresh();
    edges_at_[first].push_back(edge);
    edges_at_[second].push_back(edge);
  }
  void demand_one_odd_vertex() {
    for (const literal_list& edges : edges_at_) out_.parity(edges, &edges == &edges_at_.front());
  }

 private:
  formula_builder& out_;
  literal_table edges_at_;
};

void tseitin(formula_builder& out, size_list sizes) {
  const long vertices = sizes[0];
  parity_graph graph(out, vertices);
  for (int cycle = 0; cycle < 2; ++cycle) {
    const std::vector<variable> tour = random_order(vertices, out.random());
    for (long stop = 0; stop < vertices; ++stop)
      graph.join(tour[stop], tour[(stop + 1) % vertices]);
  }
  graph.demand_one_odd_vertex();
}

void grid_tseitin(formula_builder& out, size_list sizes) {
  const long columns = sizes[1];
  const long vertices = sizes[0] * columns;
  parity_graph graph(out, vertices);
  for (long vertex = 0; vertex < vertices; ++vertex) {
    if (vertex % columns != 0) graph.join(vertex - 1, vertex);
    if (vertex >= columns) graph.join(vertex - columns, vertex);
  }
  graph.demand_one_odd_vertex();
}

}  // namespace

std::vector<family> graph_families() {
  // Every pair of vertices is visited.
  constexpr parameter vertices{"VERTICES", 1, 10'000};
  constexpr parameter percent{"PERCENT", 0, 100};
  constexpr parameter colours{"COLOURS", 1, 10'000};
  return {
      {"colouring",
       {vertices, percent, colours},
       "Colour a random graph that has PERCENT of all edges. Either answer.",
       colouring},
      {"planted-clique",
       {vertices, percent, colours},
       "colouring, with a hidden clique of COLOURS + 1 vertices. UNSAT.",
       planted_clique},
      {"clique-colour",
       {vertices, {"CLIQUE", 2, 10'000}},
       "Find a graph that holds the clique and needs only CLIQUE - 1 colours. UNSAT.",
       clique_colour},
      {"ramsey",
       {{"RED", 2, 100}, {"BLUE", 2, 100}, vertices},
       "Colour all edges, with no RED or BLUE clique. UNSAT from 3 3 6, 3 5 14 and 4 4 18 up.",
       ramsey},
      {"tseitin",
       {{"VERTICES", 3, large_size}},
       "Edge parities with one odd vertex, on the union of two random tours. UNSAT.",
       tseitin},
      {"grid-tseitin",
       {{"ROWS", 2, 2000}, {"COLUMNS", 2, 2000}},
       "Edge parities with one odd vertex, on a grid. UNSAT.",
       grid_tseitin},
  };
}

}  // namespace bj::generate
