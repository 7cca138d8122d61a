#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>

#include "library/brain/clause_exchange.h"
#include "library/circuit/sweep/piece_board.h"
#include "library/search/thread_group.h"
#include "library/search/worker.h"

namespace bj {

/// What one thread of a solve does.
struct role {
  /// For its engines, if it runs any.
  solve_options options;
  /// For its brain.
  deducing_options deducing;
};

/// All run a brain, and even ones train too. The first sweeps circuits, and the others help it. The
/// first searches as one thread alone would, and no two search alike.
role role_of(std::uint32_t thread, const solve_options& options);

/// The workers of one solve, one for each thread that the options ask for. They share lemmas
/// through the skeleton and clauses through an exchange, and the first answer stops the rest. With
/// one thread there is no sharing, and all happens on the caller's.
class portfolio {
 public:
  /// All arguments must outlive it.
  portfolio(const cnf& formula, const solve_options& options, skeleton& store, watchdog& guard,
            solve_counters& counters);

  /// Throws `stopped` at a limit.
  verdict run();
  /// Brings the solve's counters up to date with what was done after run().
  void tally();

  /// The worker that answered, or the first as long as none has.
  worker& winner() { return workers_[winner_]; }
  /// The worker that is to store the answer. Of brains' answers that is the first, which has looked
  /// the formula up.
  worker& lead() { return winner().brain_answered() ? workers_.front() : winner(); }
  /// It sweeps, and deals with earlier revisions.
  worker& first() { return workers_.front(); }
  void release_brains();
  void release_brains_and_record();
  /// Lets the lead cite the lemmas of all workers in a proof.
  void gather_lemmas();
  /// The ticks of the busiest worker: what finding the answer again would take, by the clock.
  ticks work() const;

  /// Does `work` under the watchdog that it is given. If there is a thread to spare, the first
  /// worker meanwhile does `preparation`, which must be optional.
  void with_spare_thread(const std::function<void(watchdog&)>& work,
                         const std::function<void()>& preparation);

 private:
  /// What a worker has to itself when it is one of several.
  struct thread_state {
    thread_state(role given, skeleton& owner, watchdog& guard)
        : part(given), store(owner, [&guard](ticks spent) { return guard.expired(spent); }) {}

    role part;
    skeleton store;
    solve_counters counters;
    /// Copies that other threads may read, the first under the portfolio's mutex.
    solve_counters shown;
    std::atomic<ticks> deducing_work = 0;
  };

  void search_on(std::uint32_t thread);
  void show(thread_state& own);
  void add_up();
  void look();

  skeleton& store_;
  watchdog& guard_;
  solve_counters& counters_;
  solve_counters counted_before_;
  ticks solo_work_;
  proof_log log_;
  std::optional<engine_news> news_;

  /// None of these three is there with one thread.
  std::optional<thread_group> threads_;
  std::optional<clause_exchange> exchange_;
  std::deque<thread_state> states_;
  piece_board pieces_;

  std::deque<worker> workers_;
  /// Whether the threads have been started.
  bool spread_ = false;
  std::mutex mutex_;
  verdict answer_ = verdict::unknown;
  std::uint32_t winner_ = 0;
};

}  // namespace bj
