#pragma once

#include <optional>
#include <vector>

#include "library/stabilizer/alignment/sketch.h"
#include "library/training/revisions/revision.h"

namespace bj {

/// Stores one formula's revision, and finds those of formulas that are like it. That takes a fixed
/// number of look-ups.
class revision_index {
 public:
  struct neighbour {
    digest name{};
    /// The bands of the sketch that it shares.
    std::size_t shared = 0;
  };

  /// All arguments must outlive it.
  revision_index(const cnf& formula, skeleton& store, watchdog& guard)
      : formula_(formula), store_(store), guard_(guard) {}

  /// Whether one of about this size is stored. It needs no sketch, and so is nearly free.
  bool has_similar_size();
  /// About what the sketch takes, which the rest needs.
  ticks cost_of_sketch() const;
  /// The nearest first, and the latest of those that are as near.
  std::vector<neighbour> neighbours();
  std::optional<revision> read(const digest& name);
  /// It replaces that of the same formula.
  void write(const revision& made);
  /// Whether this formula has neither a stored answer, nor progress of that much work. It works
  /// after a limit too, and so does write() from then on.
  bool improves_on_stored(ticks work);

 private:
  void prepare(watchdog& guard);
  digest own_name() const;

  const cnf& formula_;
  skeleton& store_;
  watchdog& guard_;
  std::optional<sketch> sketch_;
  std::optional<std::array<std::uint64_t, 8>> sizes_;
};

}  // namespace bj
