#pragma once

#include <cstdint>
#include <vector>

#include "library/formula/substitution.h"
#include "library/stabilizer/sort_glb.h"

namespace bj {

/// An end of the tree of choices, where every literal has a cell of its own: a numbering.
struct leaf {
  leaf() = default;
  explicit leaf(sort_glb& sorter)
      : order(sorter.literal_order().begin(), sorter.literal_order().end()),
        certificate(sorter.certificate()) {}

  /// Variables in the order in which they first appear, and positive as they first appear.
  substitution numbering() const {
    substitution to_source;
    std::vector<bool> seen(order.size() / 2);
    for (const sortee code : order) {
      const quanton literal = quanton::from_code(code);
      if (!seen[literal.var()]) to_source.push_back(literal);
      seen[literal.var()] = true;
    }
    return to_source;
  }

  /// Maps this leaf onto another's order. It is a symmetry if their certificates are equal.
  substitution onto(std::span<const sortee> other) const {
    substitution map(order.size() / 2);
    for (std::size_t at = 0; at < order.size(); ++at) {
      const quanton literal = quanton::from_code(order[at]);
      map[literal.var()] = quanton::from_code(other[at]) ^ literal.negative();
    }
    return map;
  }

  std::vector<sortee> order;
  std::uint64_t certificate = 0;
};

}  // namespace bj
