#include "library/brain/clause_exchange.h"

#include <utility>

namespace bj {
namespace {

/// A search that stays away, as one does while its thread trains, misses what comes after this.
constexpr std::size_t most_inbox_literals = 1 << 18;

}  // namespace

void clause_exchange::offer(const std::shared_ptr<clause_batch>& offered, std::uint32_t sender) {
  const std::lock_guard lock(mutex_);
  for (inbox& other : inboxes_) {
    if (&other == &inboxes_[sender] || other.literals > most_inbox_literals) continue;
    other.waiting.push_back(offered);
    other.literals += offered->clauses.num_literals();
    ++offered->holders;
  }
}

clause_exchange::batches clause_exchange::collect(std::uint32_t thread) {
  const std::lock_guard lock(mutex_);
  return std::exchange(inboxes_[thread], {}).waiting;
}

}  // namespace bj
