#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "library/brain/history.h"

namespace bj {

/// Where deducing searches on the same formula, each on its own thread, pass each other clauses.
/// It also notes the order in which they did, so that their histories can be replayed as one.
class clause_exchange {
 public:
  /// What one search has learned since it last came.
  struct clause_batch {
    struct label {
      /// In the sender's history.
      clause_id id;
      std::uint32_t glue;
    };
    std::uint32_t sender = 0;
    cnf clauses;
    std::vector<label> labels;
  };
  using batches = std::vector<std::shared_ptr<const clause_batch>>;

  /// A part of one history, up to where that thread's next part starts.
  struct stretch {
    std::uint32_t thread;
    clause_id start;
  };

  explicit clause_exchange(std::uint32_t threads) : threads_(threads) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(threads_.size()); }
  /// `past` must stay until leave().
  void enter(std::uint32_t thread, const history& past);
  void leave(std::uint32_t thread);
  /// Hands a batch to all the other threads. Call it on the sender's thread.
  void offer(clause_batch offered);
  /// Takes what the others have left for `thread`.
  batches collect(std::uint32_t thread);

  // These are for when no search is running.

  /// Null if that search has left, or keeps no history.
  const history* past_of(std::uint32_t thread) const;
  /// All history that a step of `thread` may rest on. A stretch only needs those before it.
  std::vector<stretch> stretches_for(std::uint32_t thread) const;

 private:
  struct thread_state {
    const history* past = nullptr;
    /// Where its history ended when it last offered something.
    clause_id offered_to = 0;
    batches inbox;
    std::size_t inbox_literals = 0;
  };

  std::mutex mutex_;
  std::vector<thread_state> threads_;
  std::vector<stretch> stretches_;
};

}  // namespace bj
