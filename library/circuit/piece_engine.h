#pragma once

#include <memory>

#include "library/brain/engine.h"
#include "library/circuit/sweep/piece_board.h"

namespace bj {

/// The circuit engine's helper on another thread: it takes pieces from the board and solves them.
class piece_engine final : public engine {
 public:
  /// All arguments must outlive it.
  piece_engine(piece_board& board, const deducing_options& options, proof_log& log, watchdog& guard,
               circuit_counters& counters)
      : board_(board), options_(options), log_(log), guard_(guard), counters_(counters) {}

  std::optional<terms> bid() const override {
    // It may have half of its thread, and all of it while pieces are being proved.
    const bool has_work = taken_ || board_.has_unclaimed();
    return terms{.not_before = has_work ? 0 : terms::endless, .granted = granted_};
  }

  report run(ticks /*slice*/) override {
    if (!taken_) taken_ = board_.claim();
    if (taken_ && board_.advance(taken_, options_, log_, guard_, counters_)) {
      if (taken_->answer() == verdict::unsatisfiable) granted_ += 4 * taken_->spent();
      taken_.reset();
    }
    return {};
  }

 private:
  piece_board& board_;
  const deducing_options& options_;
  proof_log& log_;
  watchdog& guard_;
  circuit_counters& counters_;
  std::shared_ptr<circuits::piece> taken_;
  ticks granted_ = 0;
};

}  // namespace bj
