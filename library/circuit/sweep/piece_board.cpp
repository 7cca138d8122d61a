#include "library/circuit/sweep/piece_board.h"

#include <algorithm>

namespace bj {
namespace {

/// The copies of a block are swept side by side, so their pieces come soon after each other.
constexpr std::size_t most_proved_pieces = 16;

}  // namespace

bool piece_board::advance(const std::shared_ptr<circuits::piece>& claimed,
                          const deducing_options& options, proof_log& log, watchdog& guard,
                          circuit_counters& counters) {
  if (claimed->spent() == 0) {
    std::unique_lock lock(mutex_);
    const std::deque<std::shared_ptr<const circuits::piece>> earlier = proved_;
    lock.unlock();
    for (const std::shared_ptr<const circuits::piece>& each : earlier) {
      if (claimed->looks_like(*each) && claimed->follow(*each, log, guard, counters)) return true;
    }
  }
  if (!claimed->advance(options, log, guard, counters)) return false;
  if (claimed->answer() == verdict::unsatisfiable && claimed->may_be_followed()) {
    const std::lock_guard lock(mutex_);
    proved_.push_front(claimed);
    proved_.resize(std::min(proved_.size(), most_proved_pieces));
  }
  return true;
}

}  // namespace bj
