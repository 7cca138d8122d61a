#pragma once

#include <cstdint>
#include <span>

#include "library/formula/cnf.h"
#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"

namespace bj {

/// A vertex: a literal, by its code, or one of the clauses, which follow the literals.
using sortee = std::uint32_t;
/// An edge, kept as the vertex at its far end.
using sortrel = sortee;

/// A formula as a graph. A binary clause is an edge between its literals, and any other clause a
/// vertex joined to its literals. A literal's tie to its negation is implied.
class sortee_graph {
 public:
  /// No clause of `formula` may hold a variable twice, or occur twice.
  sortee_graph(const cnf& formula, watchdog& guard);

  std::uint32_t size() const { return static_cast<std::uint32_t>(edges_.keys()); }
  std::uint32_t literals() const { return literals_; }
  std::size_t edges() const { return edges_.items().size(); }
  std::span<const sortrel> operator[](sortee item) const { return edges_[item]; }

 private:
  std::uint32_t literals_;
  flat_lists<sortrel> edges_;
};

}  // namespace bj
