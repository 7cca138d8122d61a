#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "library/formula/clause_id.h"

namespace bj {

/// Where brains on the same formula, each on its own thread, pass each other clauses. They must
/// share one proof log.
class clause_exchange {
 public:
  /// What one brain has learned since it last came.
  struct clause_batch {
    struct label {
      /// Of a copy in the log that belongs to the batch.
      clause_id id;
      std::uint32_t glue;
    };
    cnf clauses;
    std::vector<label> labels;
    /// The sender, and those who have yet to read it. The last of them removes the copies.
    std::atomic<std::uint32_t> holders = 1;
  };
  using batches = std::vector<std::shared_ptr<clause_batch>>;

  explicit clause_exchange(std::uint32_t threads) : inboxes_(threads) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(inboxes_.size()); }

  /// Hands a batch to all the other threads.
  void offer(const std::shared_ptr<clause_batch>& offered, std::uint32_t sender);
  /// Takes what the others have left for `thread`.
  batches collect(std::uint32_t thread);

 private:
  struct inbox {
    batches waiting;
    std::size_t literals = 0;
  };

  std::mutex mutex_;
  std::vector<inbox> inboxes_;
};

}  // namespace bj
