#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/formula/substitution.h"

namespace bj {

/// The literals that some symmetries map one literal to, each with a way to get there (a Schreier
/// tree). The tree is built breadth first, so the ways are short.
class orbit {
 public:
  orbit() = default;
  orbit(quanton origin, std::vector<substitution> symmetries, variable num_vars);

  /// The origin comes first.
  const std::vector<quanton>& members() const { return members_; }
  bool contains(quanton literal) const { return links_[literal.code()].symmetry != absent; }
  const std::vector<substitution>& symmetries() const { return symmetries_; }
  /// The positions in symmetries() that, applied in turn, take the origin to `member`.
  std::vector<std::uint32_t> way_to(quanton member) const;

  /// Keeps `symmetry` too, and extends the orbit by it.
  void add(substitution symmetry);

 private:
  static constexpr std::uint32_t absent = ~0U;
  struct link {
    quanton from;
    std::uint32_t symmetry = absent;
  };

  void rebuild();

  std::vector<substitution> symmetries_;
  std::vector<quanton> members_;
  std::vector<link> links_;
};

}  // namespace bj
