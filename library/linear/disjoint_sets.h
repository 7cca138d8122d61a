#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace bj::linear {

/// Sets of the numbers below a size, each known by one of its members.
class disjoint_sets {
 public:
  explicit disjoint_sets(std::size_t size) : leaders_(size), sizes_(size, 1) {
    std::iota(leaders_.begin(), leaders_.end(), 0U);
  }

  std::uint32_t find(std::uint32_t member) {
    while (leaders_[member] != member) member = leaders_[member] = leaders_[leaders_[member]];
    return member;
  }
  /// Returns the leader of the union.
  std::uint32_t join(std::uint32_t one, std::uint32_t other) {
    one = find(one);
    other = find(other);
    if (one == other) return one;
    if (sizes_[one] < sizes_[other]) std::swap(one, other);
    sizes_[one] += sizes_[other];
    return leaders_[other] = one;
  }
  std::uint32_t size_of(std::uint32_t member) { return sizes_[find(member)]; }

 private:
  std::vector<std::uint32_t> leaders_;
  std::vector<std::uint32_t> sizes_;
};

}  // namespace bj::linear
