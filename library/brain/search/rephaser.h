#pragma once

#include <cstdint>

#include "library/brain/brain.h"
#include "library/brain/search/decision_heuristic.h"
#include "library/formula/random.h"

namespace bj {

/// Now and then resets the saved phases, since saving them also keeps the search in one region. It
/// takes turns between the best assignment so far, local search from there, and a fresh start
/// (Biere and Fleury, 2020).
class rephaser {
 public:
  rephaser(brain& state, const deducing_options& options, decision_heuristic& decisions)
      : brain_(state),
        options_(options),
        decisions_(decisions),
        signs_(decisions.signs),
        random_(options.seed),
        next_(options.period) {}

  bool due() const {
    return (options_.rephase || options_.walk) && brain_.counters.conflicts >= next_;
  }
  /// `searched` is the work of the search so far. At the root, when settled.
  void run(ticks searched);

 private:
  void take_best();
  void warm_up();
  void walk(ticks searched);

  brain& brain_;
  const deducing_options& options_;
  decision_heuristic& decisions_;
  phases& signs_;
  random_source random_;
  std::uint64_t next_;
  ticks walked_at_ = 0;
};

}  // namespace bj
