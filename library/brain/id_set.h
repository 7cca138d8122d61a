#pragma once

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "library/brain/history.h"

namespace bj {

/// A set of one history's ids that can be walked backwards, and tells each member's rank.
class id_set {
 public:
  explicit id_set(clause_id largest) : bits_(largest / 64 + 1) {}

  /// Tells whether `id` is new.
  bool insert(clause_id id) {
    const std::uint64_t bit = std::uint64_t{1} << (id % 64);
    if ((bits_[id / 64] & bit) != 0) return false;
    bits_[id / 64] |= bit;
    return true;
  }
  /// The largest member below `id` that is at least `least`, or no_id.
  clause_id before(clause_id id, clause_id least) const {
    std::size_t word = id / 64;
    std::uint64_t rest = bits_below(id);
    while (rest == 0 && word > least / 64) rest = bits_[--word];
    if (rest == 0) return history::no_id;
    const auto found = static_cast<clause_id>(64 * word + 63 - std::countl_zero(rest));
    return found >= least ? found : history::no_id;
  }
  /// Call once all members are in, before rank().
  std::uint32_t count() {
    std::uint32_t total = 0;
    for (const std::uint64_t word : bits_) {
      ranks_.push_back(std::exchange(total, total + std::popcount(word)));
    }
    return total;
  }
  std::uint32_t rank(clause_id id) const { return ranks_[id / 64] + std::popcount(bits_below(id)); }

 private:
  std::uint64_t bits_below(clause_id id) const {
    return bits_[id / 64] & ((std::uint64_t{1} << (id % 64)) - 1);
  }

  std::vector<std::uint64_t> bits_;
  std::vector<std::uint32_t> ranks_;
};

}  // namespace bj
