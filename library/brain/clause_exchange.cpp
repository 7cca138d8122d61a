#include "library/brain/clause_exchange.h"

#include <utility>

namespace bj {
namespace {

/// A search that stays away, as one does while its thread trains, misses what comes after this.
constexpr std::size_t most_inbox_literals = 1 << 18;

}  // namespace

void clause_exchange::sit(std::uint32_t seat, const history& past) {
  const std::lock_guard lock(mutex_);
  seats_[seat].past = &past;
}

void clause_exchange::leave(std::uint32_t seat) {
  const std::lock_guard lock(mutex_);
  seats_[seat].past = nullptr;
}

void clause_exchange::offer(parcel offered) {
  if (offered.clauses.empty()) return;
  const auto shared = std::make_shared<const parcel>(std::move(offered));
  const std::lock_guard lock(mutex_);
  seat_state& own = seats_[shared->sender];
  if (own.past->kept()) {
    stretches_.push_back({shared->sender, own.offered_to});
    own.offered_to = own.past->end();
  }
  for (seat_state& other : seats_) {
    if (&other == &own || other.inbox_literals > most_inbox_literals) continue;
    other.inbox.push_back(shared);
    other.inbox_literals += shared->clauses.num_literals();
  }
}

clause_exchange::parcels clause_exchange::collect(std::uint32_t seat) {
  const std::lock_guard lock(mutex_);
  seats_[seat].inbox_literals = 0;
  return std::exchange(seats_[seat].inbox, {});
}

const history* clause_exchange::past_of(std::uint32_t seat) const {
  const history* const past = seats_[seat].past;
  return past != nullptr && past->kept() ? past : nullptr;
}

std::vector<clause_exchange::stretch> clause_exchange::stretches_for(std::uint32_t seat) const {
  std::vector<stretch> all = stretches_;
  all.push_back({seat, seats_[seat].offered_to});
  return all;
}

}  // namespace bj
