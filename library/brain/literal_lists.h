#pragma once

#include <algorithm>
#include <cstdint>
#include <memory_resource>
#include <vector>

#include "library/brain/work_meter.h"
#include "library/formula/quanton.h"

namespace bj {

/// A list of plain items for each literal. They share one pool, so millions of them are made and
/// dropped at once. Growing one list never moves another.
template <class item>
class literal_lists {
 public:
  struct list {
    item* items = nullptr;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;

    item* begin() const { return items; }
    item* end() const { return items + size; }
    void end_at(const item* last) { size = static_cast<std::uint32_t>(last - items); }
    template <class predicate>
    void erase_if(predicate unwanted) {
      end_at(std::remove_if(begin(), end(), unwanted));
    }
  };

  literal_lists(variable num_vars, work_meter& meter) {
    meter.enlarge(lists_, 2 * std::size_t{num_vars});
  }

  void reserve(quanton literal, std::uint32_t capacity) {
    if (capacity > lists_[literal.code()].capacity) move(lists_[literal.code()], capacity);
  }
  void push(quanton literal, item added) {
    list& target = lists_[literal.code()];
    if (target.size == target.capacity) [[unlikely]] {
      move(target, least_capacity + target.capacity * 3 / 2);
    }
    target.items[target.size++] = added;
  }

  list& operator[](quanton literal) { return lists_[literal.code()]; }
  const list& operator[](quanton literal) const { return lists_[literal.code()]; }

 private:
  static constexpr std::uint32_t least_capacity = 4;

  [[gnu::noinline]] void move(list& full, std::uint32_t capacity) {
    auto* const items = static_cast<item*>(pool_.allocate(capacity * sizeof(item), alignof(item)));
    std::copy(full.begin(), full.end(), items);
    full.items = items;
    full.capacity = capacity;
  }

  std::pmr::monotonic_buffer_resource pool_{std::pmr::new_delete_resource()};
  std::vector<list> lists_;
};

}  // namespace bj
