#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bj {

/// One list for each key from 0 up, all in one array (compressed sparse rows). Fixed once built.
template <class item>
class flat_lists {
 public:
  flat_lists() = default;

  /// `each_pair(add)` calls `add(key, item)` for every entry. It runs twice: to count, then to
  /// fill. Lists keep the order of the calls.
  template <class enumerator>
  flat_lists(std::size_t keys, const enumerator& each_pair) : starts_(keys + 2) {
    each_pair([&](std::size_t key, const item&) { ++starts_[key + 2]; });
    for (std::size_t key = 2; key < starts_.size(); ++key) starts_[key] += starts_[key - 1];
    items_.resize(starts_.back());
    each_pair([&](std::size_t key, const item& entry) { items_[starts_[key + 1]++] = entry; });
    starts_.pop_back();
  }

  std::span<const item> operator[](std::size_t key) const {
    return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
  }
  std::size_t keys() const { return starts_.size() - 1; }
  /// All lists, one after another.
  std::span<const item> items() const { return items_; }

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<item> items_;
};

}  // namespace bj
