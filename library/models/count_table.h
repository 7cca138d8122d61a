#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/models/tally.h"

namespace bj {

struct known_count {
  tally count;
  /// What finding it out took.
  ticks work = 0;
};

/// Counts under keys of any length, which are compared in full. It forgets those least recently
/// used, a generation at a time. Entries lie in one array rather than in a standard map, because
/// freeing millions of nodes would hold up the answer at a time limit.
class count_table {
 public:
  /// It holds two generations of about `generation_bytes` each.
  explicit count_table(std::size_t generation_bytes) : generation_bytes_(generation_bytes) {}

  /// If `key` is there, sets `found`.
  bool find(std::string_view key, known_count& found);
  void insert(std::string_view key, const tally& count, ticks work);

 private:
  struct slot {
    std::uint32_t hash = 0;
    /// One more than the entry's offset, or 0 in an empty slot.
    std::uint32_t start = 0;
  };
  /// An entry is the length of its key, the key, the work, the bound on the models, the
  /// length of the value with its sign, and the value.
  struct generation {
    bool find(std::string_view key, std::uint32_t hash, known_count& found) const;
    void place(slot entry);

    std::string entries;
    std::vector<slot> slots = std::vector<slot>(16);
    std::size_t size = 0;
  };

  std::size_t generation_bytes_;
  generation young_;
  generation old_;
};

}  // namespace bj
