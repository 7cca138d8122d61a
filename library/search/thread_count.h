#pragma once

#include <cstdint>

namespace bj {

/// How many threads a solve is to search on.
struct thread_count {
  /// Each holds a copy of the formula, so more is surely a slip.
  static constexpr std::uint32_t most = 1024;

  /// 0 is one for each core that the calling thread may run on, within a container's quota.
  std::uint32_t asked = 1;

  /// From 1 to `most`.
  std::uint32_t resolved() const;
};

}  // namespace bj
