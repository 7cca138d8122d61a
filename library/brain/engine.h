#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "library/brain/experience.h"
#include "library/brain/reduction.h"
#include "library/formula/watchdog.h"
#include "library/kernel/use_check.h"
#include "library/proof/partial_result.h"

namespace bj {

class skeleton;

/// What an earlier run on a similar formula says of this one. The engine that finds that run fills
/// it in, for the other engines and for storing the answer.
struct hindsight {
  /// Sweeping paid there.
  bool sweep_at_once = false;
  /// Sweeping has had its chance, so it waits until the brain has worked this long.
  ticks sweep_not_before = 0;
  std::vector<digest> circuit_lemmas;
  /// What it took, if this run goes on from it, or if its model guides this one.
  ticks work_resumed = 0;
  ticks work_of_guide = 0;
};

/// Clauses are stored for a later revision only if they took this much work. That holds the
/// skeleton's growth, and the time for writing, to a small part of the search.
constexpr ticks least_work_to_store(std::size_t literals) { return 4'000'000 + 200 * literals; }

/// A way of reasoning that takes turns with the brain on one formula. search/engine_table.cpp lists
/// the engines, and search/time_share.h says how much time each gets.
class engine {
 public:
  /// What it asks of the time, in ticks. search/time_share.h has the formula.
  struct terms {
    static constexpr ticks endless = ticks{1} << 62;

    /// It has found the answer, or is about to, and takes every turn.
    bool sure = false;
    /// The brain's work before its next turn.
    ticks not_before = 0;
    /// What it may spend whatever the brain does, and what counts as spent besides its turns.
    ticks granted = 0;
    ticks owed = 0;
    /// Up to this much, it gets a tick for each of the brain's.
    ticks trial = 0;
    /// It also gets one tick for so many of the brain's.
    ticks share = 1;
    /// The work that it has spared, or expects to. It may spend `solo` of that alone, and the rest
    /// at a tick for each of the brain's, with `haste` more for each of the first `haste_until`.
    ticks earned = 0;
    ticks solo = 0;
    ticks haste = 0;
    ticks haste_until = endless;
    /// It then misses the cache about half as often as the brain.
    bool has_own_numbering = true;
  };

  /// A clause for the brain, with its reason. The worker checks that before it passes it on.
  struct derived_clause {
    std::vector<quanton> literals;
    /// It refutes the clause's negation in the formula.
    proposal reason;
  };

  /// What it has proved on the way and wants stored.
  struct keepsake {
    partial_result proved;
    /// For each conclusion, the work that it took.
    std::vector<ticks> efforts;
    /// Storing pays if the part of all that work which is new is at least `least_work`.
    ticks new_work = 0;
    ticks least_work = 0;
    /// Cases of what is assumed. If the brain refutes the formula, it has proved each false.
    std::vector<quanton> goals;
    /// Lets later runs find the lemma that is made of it.
    void (*file)(skeleton&, const lemma_ref&, const std::vector<ticks>& efforts) = nullptr;
  };

  /// What a turn has led to. It may be nothing.
  struct report {
    /// A model of the formula.
    std::optional<model> values{};  // NOLINT(*-member-init)
    /// A use in the formula that needs no choices.
    std::optional<checked_use> refuted{};  // NOLINT(*-member-init)
    /// The engine would find that use again as quickly, so its lemma need not be listed as a core.
    bool matched = false;
    /// Nor is it worth storing for this formula, unless it took long to find.
    bool from_neighbour = false;
    /// What the answer would take again, if that is much less than the run has taken.
    std::optional<ticks> work_again{};      // NOLINT(*-member-init)
    std::vector<derived_clause> derived{};  // NOLINT(*-member-init)
    /// From an engine that writes its steps to the log, as a brain does: new clauses, which it
    /// never removes there, and what is left of the formula after those and all earlier ones. The
    /// brains start over on that, and lose what they have learned.
    logged_clauses facts{};
    std::shared_ptr<const reduction> reduced{};  // NOLINT(*-member-init)
    /// The brains go on from this, after any reduction.
    std::shared_ptr<const experience> taught{};  // NOLINT(*-member-init)
    /// To be stored at once, in case the process is killed. A later keepsake has all of it too.
    std::optional<keepsake> so_far{};  // NOLINT(*-member-init)

    verdict answer() const {
      if (refuted) return verdict::unsatisfiable;
      return values ? verdict::satisfiable : verdict::unknown;
    }
  };

  engine() = default;
  engine(const engine&) = delete;
  engine& operator=(const engine&) = delete;
  virtual ~engine() = default;

  /// Nothing once it has nothing left to try. It is then destroyed.
  virtual std::optional<terms> bid() const = 0;
  /// Works for up to about `slice`. After a throw it gets no further turn.
  virtual report run(ticks slice) = 0;
  /// Before it is destroyed, also after `stopped` was thrown.
  virtual std::vector<keepsake> take_keepsakes() { return {}; }
};

}  // namespace bj
