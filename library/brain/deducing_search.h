#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "library/brain/deducing_counters.h"
#include "library/brain/deducing_options.h"
#include "library/brain/experience.h"
#include "library/brain/proof_log.h"
#include "library/brain/reduction.h"
#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

class clause_exchange;
class theory;

/// The CDCL search. It is incremental and resumable, and all it takes and gives is in the caller's
/// numbering. Once a call has thrown anything but `stopped`, adding and solving fail a BJ_REQUIRE.
class deducing_search {
 public:
  static constexpr ticks unlimited = std::numeric_limits<ticks>::max();

  /// Its steps go to `log`, which must outlive it, or without one to a log of its own.
  deducing_search(const deducing_options& options, watchdog& guard, proof_log* log = nullptr);
  deducing_search(const deducing_search&) = delete;
  deducing_search& operator=(const deducing_search&) = delete;
  ~deducing_search();

  /// Any clause, at any time between calls of solve(). If the log has streams, only before the
  /// first.
  void add(clause_view clause);
  /// Adds the clauses from `first` on. Throws `stopped` at a limit, having added only some.
  void add(const cnf& formula, clause_index first = 0);
  clause_index num_added() const;

  /// In place of add(): the search is to have what is left of a formula of `num_vars` variables.
  /// Its models are then that formula's. It takes no further clauses but imports, and no
  /// assumptions. Throws `stopped`.
  void start_on(const reduction& reduced, variable num_vars);
  /// Tells proof files that its clauses are needed no more. It must not be used again.
  void retire();

  /// Takes in the clauses from `first` on, which follow from those added, but for those with an
  /// eliminated variable. Throws `stopped`.
  void import(const logged_clauses& facts, clause_index first);
  /// Takes in its clauses, but for those with an eliminated variable, and follows its advice.
  /// Throws `stopped`.
  void go_on_from(const experience& earlier);
  /// All that another search needs to go on from here, by start_on() and go_on_from(). It works
  /// after a limit too.
  std::pair<reduction, experience> state();
  /// Puts back the eliminated variables among `literals`, as adding a clause would.
  void restore(clause_view literals);
  /// Takes in a clause that follows from those added, as proof_log::derive_by_use() describes it.
  /// It has no variable twice. False if it is left out, because one of them has been eliminated.
  /// Throws `stopped`.
  bool import(clause_view clause, const proposal& use, const proof_graph* proof);

  /// Hands each clause of at most `longest` literals that is learned from now on to `receive`,
  /// which must not call this search. Such a clause follows from those added, whatever the
  /// assumptions.
  void on_learned(std::size_t longest, std::function<void(clause_view)> receive);

  /// From now on it shares clauses with the other searches at `exchange`, which must outlive it.
  /// They must all have been given the same clauses in the same order, and get no more,
  /// and they must have the same log.
  void join(clause_exchange& exchange, std::uint32_t thread);

  /// From now on its models meet `consulted`, which must outlive it, and has only variables of the
  /// clauses. It takes no further clauses, and must not substitute variables.
  void obey(theory& consulted);

  /// From now on, where it has the choice, it makes these true in place of their negations.
  void set_phases(clause_view literals);
  void clear_phases();

  /// Goes on from where the last call ended. Unknown once about `budget` more ticks are spent,
  /// after `conflicts` more conflicts, or if the watchdog expires. Neither budget changes the steps
  /// that the search takes.
  verdict solve(ticks budget = unlimited, clause_view assumptions = {},
                std::uint64_t conflicts = unlimited);

  /// After a satisfiable answer.
  model values() const;
  /// After an unsatisfiable answer: assumptions that are enough for it.
  std::vector<quanton> failed() const;
  /// The same: logs the clause of their negations. No variable may have been assumed twice.
  clause_id derive_failure();
  /// After an unsatisfiable answer that needed no assumptions. `formula` has the clauses that were
  /// added, in order. The rest is as for refutation_in(), so there is nothing if tracking was off
  /// or given up. The searches that share its log must be at rest.
  std::optional<refutation> refuted(const cnf& formula, std::size_t most_literals, watchdog& guard,
                                    const step_listener& listen = {}) const;

  const deducing_counters& counters() const;
  /// The ticks of all its calls, and of the searches that it has gone on from.
  ticks work() const;

 private:
  struct parts;
  std::unique_ptr<parts> parts_;
};

}  // namespace bj
