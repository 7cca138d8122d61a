#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "library/formula/clause_id.h"
#include "library/io/spill_file.h"
#include "library/kernel/use_check.h"

namespace bj {

struct record_limits {
  /// Whether all but the first few megabytes may go to a temporary file.
  bool may_spill = false;
  /// For what cannot go there.
  std::uint64_t memory_bytes = 0;
  std::uint64_t total_bytes = 0;
};

/// The steps of a search, kept for the case that it ends in a refutation. Past its limits it is
/// given up. Nothing here is trusted: the replay checks what comes back.
class step_record {
 public:
  struct step {
    clause_id id = 0;
    clause_view clause;
    id_view hints;
    /// In place of hints, or null.
    const proposal* use = nullptr;
    /// The use is of an entailment, in the hinted clauses, and the step has no clause. The steps
    /// right after it have it as their one hint, and are its conclusions.
    bool entails = false;
  };
  using visitor = std::function<void(const step&)>;

  explicit step_record(record_limits limits) : limits_(limits) {}

  bool kept() const { return kept_; }
  std::uint64_t bytes() const { return total_bytes_; }
  /// Ids must ascend.
  void add(const step& added);
  void give_up();

  /// Each is false if the file cannot be read back.
  bool forwards(const visitor& visit) const;
  bool backwards(const visitor& visit) const;

 private:
  using words = std::vector<std::uint32_t>;

  /// Whole steps, each as its id, its two lengths, its literals and its hints.
  struct block {
    /// Empty if it is in the file.
    words held;
    std::uint64_t offset = 0;
    std::size_t size = 0;
  };

  void close_block();
  /// The open block counts as the last. `buffer` may be used to hold it.
  bool steps_of(std::size_t index, words& buffer, std::vector<step>& steps) const;

  record_limits limits_;
  bool kept_ = true;
  words open_;
  std::vector<block> blocks_;
  std::optional<spill_file> file_;
  /// With whether it entails.
  std::unordered_map<clause_id, std::pair<proposal, bool>> uses_;
  std::uint64_t memory_bytes_ = 0;
  std::uint64_t total_bytes_ = 0;
};

}  // namespace bj
