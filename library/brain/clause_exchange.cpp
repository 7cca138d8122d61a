#include "library/brain/clause_exchange.h"

#include <utility>

namespace bj {
namespace {

/// A search that stays away, as one does while its thread trains, misses what comes after this.
constexpr std::size_t most_inbox_literals = 1 << 18;

}  // namespace

void clause_exchange::enter(std::uint32_t thread, const history& past) {
  const std::lock_guard lock(mutex_);
  threads_[thread].past = &past;
}

void clause_exchange::leave(std::uint32_t thread) {
  const std::lock_guard lock(mutex_);
  threads_[thread].past = nullptr;
}

void clause_exchange::offer(clause_batch offered) {
  if (offered.clauses.empty()) return;
  const auto shared = std::make_shared<const clause_batch>(std::move(offered));
  const std::lock_guard lock(mutex_);
  thread_state& own = threads_[shared->sender];
  if (own.past->kept()) {
    stretches_.push_back({shared->sender, own.offered_to});
    own.offered_to = own.past->end();
  }
  for (thread_state& other : threads_) {
    if (&other == &own || other.inbox_literals > most_inbox_literals) continue;
    other.inbox.push_back(shared);
    other.inbox_literals += shared->clauses.num_literals();
  }
}

clause_exchange::batches clause_exchange::collect(std::uint32_t thread) {
  const std::lock_guard lock(mutex_);
  threads_[thread].inbox_literals = 0;
  return std::exchange(threads_[thread].inbox, {});
}

const history* clause_exchange::past_of(std::uint32_t thread) const {
  const history* const past = threads_[thread].past;
  return past != nullptr && past->kept() ? past : nullptr;
}

std::vector<clause_exchange::stretch> clause_exchange::stretches_for(std::uint32_t thread) const {
  std::vector<stretch> all = stretches_;
  all.push_back({thread, threads_[thread].offered_to});
  return all;
}

}  // namespace bj
