#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "library/stabilizer/sortee_graph.h"

namespace bj {

/// A cell of the partition, a range of one array, known by where it starts. That start does not
/// depend on the formula's numbering, so it also serves as the colour of the cell's members.
using sorset = std::uint32_t;
/// Each literal's colour, by literal code.
using coloring = std::vector<sorset>;
/// A summary of each refinement step along a path. Paths that a symmetry joins have the same one.
using refinement_trace = std::vector<std::uint32_t>;

/// Colour refinement: an ordered partition of a graph's vertices, split until the members of a cell
/// all have the same number of neighbours in each cell. Of each split, the largest part is not
/// used to split others (Hopcroft's rule), which gives O(m log n). Splits can be undone.
class sort_glb {
 public:
  /// A state to return to.
  struct checkpoint {
    std::size_t splits = 0;
    std::size_t trace = 0;
    std::size_t nearby = 0;
    std::size_t next_nearby = 0;
    sorset first_open = 0;
  };
  /// How a trace stands to a rival's, in dictionary order.
  enum class standing : std::uint8_t { before, same, after };
  /// When to abandon a refinement that is held against a rival trace.
  enum class give_up : std::uint8_t { if_after, if_different };

  /// Starts from two cells, literals and clauses, and refines them.
  sort_glb(const sortee_graph& graph, watchdog& guard);

  /// Gives a literal a cell of its own, and refines.
  void single_out(sortee literal);
  /// The same, while comparing with `rival`, which the trace so far must begin. After giving up,
  /// only restore() may follow.
  standing single_out(sortee literal, const refinement_trace& rival, give_up rule);

  /// The cell of literals to split next, or nothing if all are alone. It is the one that refinement
  /// reached earliest. Staying local keeps the undecided part connected, and in parity formulas
  /// that avoids the choices which look free and are not.
  std::optional<sorset> target();

  checkpoint save() const;
  void restore(const checkpoint& state);

  sorset sorset_of(sortee item) const { return sorset_of_[item]; }
  std::span<const sortee> members(sorset cell) const { return {&order_[cell], size_[cell]}; }
  /// The literals, cell after cell.
  std::span<const sortee> literal_order() const { return {order_.data(), graph_.literals()}; }

  /// The share of the literals that are not alone in their cell.
  double alike_share() const;
  const refinement_trace& trace() const { return trace_; }
  /// With every literal alone: a hash of the formula as this order numbers it.
  std::uint64_t certificate();

 private:
  void isolate(sortee literal);
  standing refine(const refinement_trace* rival, give_up rule);
  std::size_t count_neighbours(sorset splitter);
  void gather(std::size_t touched);
  std::uint64_t split(sorset cell, std::uint64_t summary);
  void open_sorset(sorset start, std::uint32_t size);
  void move_to(sortee item, std::uint32_t position);
  void enqueue(sorset cell);

  const sortee_graph& graph_;
  watchdog& guard_;
  std::vector<sortee> order_;
  std::vector<std::uint32_t> position_;
  std::vector<sorset> sorset_of_;
  std::vector<std::uint32_t> size_;
  std::uint32_t literal_cells_ = 0;

  std::vector<sorset> splits_;
  refinement_trace trace_;
  /// Cells of literals in the order that refinement reached them, and the first not yet settled.
  std::vector<sorset> nearby_;
  std::size_t next_nearby_ = 0;
  sorset first_open_ = 0;

  /// Cells still to split others with. Those of one member are cheap, so they go first.
  std::vector<sorset> single_splitters_;
  std::vector<sorset> splitters_;
  std::vector<std::uint8_t> queued_;
  std::vector<std::uint32_t> neighbours_;
  std::vector<sortee> touched_;
  std::vector<sorset> touched_cells_;
  std::vector<std::uint32_t> hits_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace bj
