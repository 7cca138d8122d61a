#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "library/formula/random.h"
#include "library/formula/substitution.h"
#include "library/training/finders/clause_shapes.h"

namespace bj {

/// Looks for a one-to-one renaming that takes each clause of a core to a clause of a target.
///
/// It is a constraint search. Each variable of the core has a set of target literals that it could
/// be, and each clause keeps only those for which the target has a fitting clause. It starts from
/// the rarest variable, and the other sets come into being as propagation reaches them, so the cost
/// follows the core rather than the target.
class embedding_search {
 public:
  enum class status : std::uint8_t { found, absent, undecided };

  /// Both must outlive it. Every variable of the core must occur in it.
  embedding_search(const clause_shapes& core, const clause_shapes& target, watchdog& guard);

  /// Goes on for about `budget`.
  status run(ticks budget);
  /// Once found.
  substitution renaming() const;
  /// The largest share of the core's variables that have had a place at once.
  double progress() const;

 private:
  static constexpr std::uint32_t unbounded = ~0U;
  static constexpr variable nobody = ~0U;
  /// A range of `pool_`. It shrinks by moving literals past its end, so its size alone restores it.
  struct domain {
    std::uint32_t start = 0;
    std::uint32_t size = unbounded;
  };
  struct change {
    variable var = 0;
    domain before;
    /// The target variable that it came to own.
    variable took = nobody;
  };
  struct decision {
    variable var = 0;
    quanton value;
    std::size_t changes = 0;
  };

  std::span<quanton> values(variable var) {
    return {&pool_[domains_[var].start], domains_[var].size};
  }
  bool decide();
  std::optional<variable> tightest_variable();
  bool anchor();
  quanton likeliest_value(variable var);
  bool backtrack();
  void undo(std::size_t changes);

  bool too_wide(variable var) const;
  bool revise(clause_index constraint);
  void support_from(clause_view pattern, clause_view candidate, std::uint64_t unbounded_positions);
  bool narrow(quanton literal, std::uint64_t position);
  bool resize(variable var, domain now);

  const clause_shapes& core_;
  const clause_shapes& target_;
  watchdog& guard_;
  /// The core's clauses, with a long one cut into overlapping pieces, and each one's full length.
  cnf constraints_;
  std::vector<std::size_t> full_length_;
  flat_lists<clause_index> constraints_of_;

  std::vector<domain> domains_;
  std::vector<quanton> pool_;
  std::vector<variable> owner_;
  std::vector<change> changes_;
  std::vector<decision> decisions_;
  std::deque<clause_index> queue_;
  std::vector<bool> queued_;
  std::size_t placed_ = 0;
  std::size_t most_placed_ = 0;
  /// Variables that were part of failures are decided earlier after a restart.
  std::vector<std::uint32_t> blame_;
  std::size_t failures_ = 0;
  std::size_t restart_at_ = 16;
  random_source random_{0};

  /// By target literal, the positions of the constraint at hand that may be it, and that can.
  std::vector<std::uint64_t> allowed_;
  std::vector<std::uint64_t> supported_;
  std::vector<quanton> supporters_;
  std::vector<std::uint64_t> fits_;
};

}  // namespace bj
