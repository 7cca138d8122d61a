#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "library/formula/big_int.h"

namespace bj {

/// A number of leaves of a search tree, which soon outgrows 64 bits. It is only ever shown, so its
/// arithmetic counts for no budget.
class leaf_count {
 public:
  leaf_count(std::uint64_t leaves = 0) : leaves_(leaves) {}
  /// From decimal. Anything else counts as one leaf.
  explicit leaf_count(std::string_view digits) {
    watchdog unlimited;
    leaves_ = big_int::from_decimal(digits, unlimited).value_or(1);
  }

  leaf_count& operator+=(const leaf_count& more) {
    leaves_ += more.leaves_;
    return *this;
  }
  leaf_count& operator*=(std::uint64_t times) {
    watchdog unlimited;
    leaves_.multiply(times, unlimited);
    return *this;
  }
  std::string decimal() const {
    watchdog unlimited;
    return leaves_.decimal(unlimited);
  }

 private:
  big_int leaves_;
};

}  // namespace bj
