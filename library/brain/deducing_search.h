#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "library/brain/deducing_counters.h"
#include "library/brain/deducing_options.h"
#include "library/brain/refutation.h"
#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

class clause_exchange;

/// The CDCL search. It is incremental and resumable, and all it takes and gives is in the caller's
/// numbering. Once a call has thrown anything but `stopped`, adding and solving fail a BJ_REQUIRE.
class deducing_search {
 public:
  static constexpr ticks unlimited = std::numeric_limits<ticks>::max();

  deducing_search(const deducing_options& options, watchdog& guard);
  deducing_search(const deducing_search&) = delete;
  deducing_search& operator=(const deducing_search&) = delete;
  ~deducing_search();

  /// Any clause, at any time between calls of solve().
  void add(clause_view clause);
  /// Throws `stopped` at a limit, having added only some of the clauses.
  void add(const cnf& formula);

  /// Hands each clause of at most `longest` literals that is learned from now on to `receive`,
  /// which must not call this search. Such a clause follows from those added, whatever the
  /// assumptions.
  void on_learned(std::size_t longest, std::function<void(clause_view)> receive);

  /// From now on it trades clauses with the other searches at `exchange`, which must outlive it.
  /// They must all have been given the same clauses in the same order, and get no more.
  void join(clause_exchange& exchange, std::uint32_t thread);

  /// Goes on from where the last call ended. Unknown once about `budget` more ticks are spent, or
  /// the watchdog expires. Budgets do not change the steps that the search takes.
  verdict solve(ticks budget = unlimited, clause_view assumptions = {});

  /// After a satisfiable answer.
  model values() const;
  /// After an unsatisfiable answer: assumptions that are enough for it.
  std::vector<quanton> failed() const;
  /// After an unsatisfiable answer that needed no assumptions. It is replayed before it is handed
  /// out, so the core is sure to be unsatisfiable. Nothing if tracking was off or given up.
  /// Nothing either, and sooner, if the core has more than `largest_core` clauses.
  /// The searches that it traded with must still be there, and at rest. Throws `stopped` at a
  /// limit.
  std::optional<refutation> refuted(
      std::size_t largest_core = std::numeric_limits<std::size_t>::max()) const;
  /// The same under another watchdog than the search's.
  std::optional<refutation> refuted(std::size_t largest_core, watchdog& guard) const;
  const deducing_counters& counters() const;

 private:
  struct engine;
  std::unique_ptr<engine> engine_;
};

}  // namespace bj
