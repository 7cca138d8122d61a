#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/search/activity_heap.h"
#include "library/brain/search/phases.h"
#include "library/brain/search/recency_queue.h"
#include "library/formula/random.h"

namespace bj {

/// The decision heuristic: variables of recent conflicts first, since more conflicts, and so short
/// refutations, lie near them. The focused mode orders them by a queue, the stable mode by a heap.
class decision_heuristic {
 public:
  decision_heuristic(brain& state, const deducing_options& options)
      : brain_(state), options_(options), random_(options.seed) {}

  /// Takes in the brain's new variables.
  void grow();
  /// The brain has been compacted.
  void renumber(std::span<const variable> kept);
  /// An eliminated variable is back.
  void restore(variable var);
  void set_stable(bool stable);

  /// Makes these the next choices of the focused mode, and their signs the phases. At the root.
  void prefer(clause_view choices);
  /// The focused mode is to keep to these signs for a long while, and not to the saved phases. So
  /// it departs from a model only where it is forced to.
  void keep_to(clause_view guide);
  /// The free variables in that form.
  std::vector<quanton> preferences() const;

  /// Nothing once all variables are assigned.
  std::optional<quanton> next();
  /// Takes note of the variables of a conflict, before backtracking. Reorders them.
  void bump(std::vector<variable>& involved);
  /// Backtracks the brain, and saves the phases that this undoes.
  void backtrack(std::uint32_t level);
  /// The highest level, from `lowest` up, whose choices would all be made again after a restart
  /// (van der Tak, Ramos and Heule, 2011).
  std::uint32_t reusable_level(std::uint32_t lowest);

  phases signs;
  /// Whether the focused mode takes the target phases too. That helps to find models, and hinders
  /// refutations a little.
  bool aims_when_focused = false;

 private:
  bool aims() const { return options_.target && (stable_ || aims_when_focused); }
  variable next_variable();

  brain& brain_;
  const deducing_options& options_;
  random_source random_;
  bool stable_ = false;
  phase_vector guide_;
  /// In conflicts.
  std::uint64_t guided_until_ = 0;
  recency_queue queue_;
  /// Has room for the variables only once the stable mode has run, which easy formulas never need.
  activity_heap heap_;
};

}  // namespace bj
