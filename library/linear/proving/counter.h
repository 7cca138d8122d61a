#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "library/formula/cnf.h"

namespace bj::linear {

/// The literals that say how many of some inputs are true at least. It has them only for the counts
/// that can matter.
struct counter {
  std::vector<quanton> inputs;
  /// The first count. Those below it are not asked for, but for 0.
  std::uint32_t least = 1;
  std::vector<quanton> outputs;

  std::uint32_t size() const { return static_cast<std::uint32_t>(inputs.size()); }
  std::uint32_t most() const { return static_cast<std::uint32_t>(least + outputs.size() - 1); }
  quanton at_least(std::uint32_t count) const {
    if (count == 0 || count > size()) return quanton::truth() ^ (count > 0);
    return outputs[count - least];
  }
};

/// The least and the most that `one` can give to a count, if `other` gives the rest.
inline std::pair<std::uint32_t, std::uint32_t> shares_of(std::uint32_t count, const counter& one,
                                                         const counter& other) {
  return {count - std::min(count, other.size()), std::min(count, one.size())};
}

/// Without the false constants. None may be true.
inline std::vector<quanton> clause_of(std::initializer_list<quanton> literals) {
  std::vector<quanton> clause(literals);
  std::erase(clause, quanton::falsity());
  return clause;
}

}  // namespace bj::linear
