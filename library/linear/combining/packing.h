#pragma once

#include <vector>

#include "library/formula/flat_lists.h"
#include "library/linear/row_pool.h"

namespace bj::linear {

/// Bounds of which no two have the same literal, unless one lies wholly inside the other.
struct packing {
  static constexpr std::uint32_t outermost = ~0U;
  struct member {
    std::uint32_t row = 0;
    /// The position here of the one that it lies inside, which is outermost.
    std::uint32_t within = outermost;
  };
  std::vector<member> members;
};

/// Picks bounds that pull against each other. A literal can be in many bounds, so it has a few ways
/// to choose.
class packer {
 public:
  static constexpr int num_ways = 4;

  /// `pool` must outlive it.
  packer(const row_pool& pool, variable num_vars, watchdog& guard);

  /// Each call takes the next way.
  packing next();
  /// Whether every way gives the same.
  bool has_no_choice() const { return has_no_choice_; }

 private:
  void rank_rows();
  bool is_free(std::uint32_t index) const;
  void take(std::uint32_t index, packing& made);
  void oppose(std::uint32_t index, packing& made);
  void nest(packing& made);

  const row_pool& pool_;
  watchdog& guard_;
  /// The best first.
  std::vector<std::uint32_t> bounds_;
  /// By literal.
  flat_lists<std::uint32_t> holding_;
  /// By literal, the position of its member, and whether one inside that has it too.
  std::vector<std::uint32_t> holders_;
  std::vector<bool> is_nested_;
  /// By variable.
  std::vector<bool> is_inner_;
  /// By literal, whether a row that is no clause has it.
  std::vector<bool> is_bounded_;
  /// By row.
  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> times_taken_;
  std::vector<std::uint32_t> overlaps_;
  int way_ = 0;
  bool has_no_choice_ = true;
};

}  // namespace bj::linear
