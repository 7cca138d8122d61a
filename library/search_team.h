#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "library/brain/clause_exchange.h"
#include "library/crew.h"
#include "library/roles.h"
#include "library/whole_search.h"

namespace bj {

/// All the searches of one solve, on as many threads as the options ask for. They share lemmas
/// through the skeleton and clauses through an exchange, and the first answer stops the rest. With
/// one thread there is no sharing, and all happens on the caller's.
class search_team {
 public:
  /// All arguments must outlive it.
  search_team(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
              solve_counters& counters);

  /// Throws `stopped` at a limit.
  verdict run();
  /// Brings the solve's counters up to date with what was done after run().
  void tally();

  bool training_answered() { return winner().both().training_answered(); }
  /// The search whose training answered, or else the one that is to store the answer.
  whole_search& trainer() { return training_answered() ? winner() : searches_.front(); }
  /// After an answer that training did not give.
  const deducing_search& deducer() { return winner().deducer(); }
  void release_deducers();
  /// The ticks of the busiest search: what finding the answer again would take, by the clock.
  ticks work();

  /// Does `work`, which may use the deducer and the watchdog that it is given. If there is a
  /// thread to spare, the trainer meanwhile does `preparation`, which must be optional.
  void with_spare_thread(const std::function<void(watchdog&)>& work,
                         const std::function<void()>& preparation);

 private:
  /// What a search has to itself when it is one of several.
  struct seat_state {
    seat_state(role given, skeleton& owner, watchdog& guard)
        : part(given), store(owner, [&guard](ticks spent) { return guard.expired(spent); }) {}

    role part;
    skeleton store;
    solve_counters counters;
    /// Copies that other threads may read, the first under the team's mutex.
    solve_counters shown;
    std::atomic<ticks> deducing_work = 0;
  };

  whole_search& winner() { return searches_[winner_]; }
  void search_on(std::uint32_t seat);
  void show(seat_state& own);
  void add_up();
  void look();

  skeleton& store_;
  watchdog& guard_;
  solve_counters& counters_;
  solve_counters counted_before_;
  ticks solo_work_;
  /// None of these three is there with one thread.
  std::optional<crew> crew_;
  std::optional<clause_exchange> exchange_;
  std::deque<seat_state> seats_;
  std::deque<whole_search> searches_;

  /// Whether the threads have been started.
  bool spread_ = false;

  std::mutex mutex_;
  verdict answer_ = verdict::unknown;
  std::uint32_t winner_ = 0;
};

}  // namespace bj
