#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace bj {

/// Scrambles 64 bits one to one: the output step of Steele, Lea and Flood's SplitMix64.
constexpr std::uint64_t mix(std::uint64_t bits) {
  bits += 0x9E3779B97F4A7C15;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

/// Seeded random numbers. Unlike the standard distributions, they are the same on every platform.
class random_source {
 public:
  explicit random_source(std::uint64_t seed) : state_(mix(seed)) {}

  std::uint64_t next() { return mix(state_++); }
  /// From 0 to `bound` - 1.
  std::uint32_t below(std::uint64_t bound) {
    return static_cast<std::uint32_t>(((next() >> 32) * bound) >> 32);
  }
  bool coin() { return (next() & 1) != 0; }
  template <class item>
  void shuffle(std::vector<item>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace bj
