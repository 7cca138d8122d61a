#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace bj {

/// A stable sort by an unsigned key. Every conflict sorts twice, and there a radix sort beats one
/// that compares, whose branches cannot be predicted.
template <class item>
class key_sorter {
 public:
  template <class key_function>
  void sort(std::vector<item>& items, key_function key) {
    if (items.size() <= few) {
      insertion_sort(items, key);
      return;
    }
    std::uint64_t differing = 0;
    for (const item& entry : items) differing |= key(entry) ^ key(items[0]);
    spare_.resize(items.size());
    for (int shift = 0; differing != 0; shift += digit_bits, differing >>= digit_bits) {
      if (differing % radix == 0) continue;
      std::array<std::uint32_t, radix> starts{};
      for (const item& entry : items) ++starts[(key(entry) >> shift) % radix];
      std::uint32_t total = 0;
      for (std::uint32_t& start : starts) start = std::exchange(total, total + start);
      for (const item& entry : items) spare_[starts[(key(entry) >> shift) % radix]++] = entry;
      items.swap(spare_);
    }
  }

 private:
  static constexpr std::size_t few = 16;
  static constexpr int digit_bits = 7;
  static constexpr std::uint32_t radix = 1 << digit_bits;

  template <class key_function>
  static void insertion_sort(std::vector<item>& items, key_function key) {
    for (std::size_t next = 1; next < items.size(); ++next) {
      const item moved = items[next];
      std::size_t place = next;
      for (; place > 0 && key(items[place - 1]) > key(moved); --place) {
        items[place] = items[place - 1];
      }
      items[place] = moved;
    }
  }

  std::vector<item> spare_;
};

}  // namespace bj
