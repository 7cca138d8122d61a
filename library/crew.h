#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "library/failure.h"
#include "library/formula/watchdog.h"

namespace bj {

/// The system would not give a crew its threads, and none of them has done any work.
struct threads_refused : call_error {
  using call_error::call_error;
};

/// Threads that work for one call. Each seat has its own watchdog, and the calling thread only
/// keeps watch: so the user's callbacks stay on it, and no busy seat can delay a limit.
class crew {
 public:
  using job = std::function<void(std::uint32_t seat)>;

  /// `master` must outlive it, and hears of all the work.
  crew(watchdog& master, std::uint32_t seats);

  /// While run() goes on, it belongs to that seat's thread. At other times it belongs to the
  /// calling thread, and answers as the master does.
  watchdog& guard(std::uint32_t seat) { return seats_[seat].guard; }
  /// `report` is called on the seat's thread whenever its watchdog looks up from the work.
  void on_pause(std::uint32_t seat, std::function<void()> report);

  /// Runs `work` on a thread for each of the first `seats`, until all have ended, and meanwhile
  /// calls `look` every few milliseconds. A seat that throws `stopped` has simply ended. Any other
  /// exception dismisses the rest, and is thrown on from here. Throws threads_refused.
  void run(std::uint32_t seats, const job& work, const std::function<void()>& look);
  /// Makes every seat's watchdog expire, until run() returns. Any thread may call it.
  void dismiss() { stop(stop_reason::interrupt); }

 private:
  struct seat_state {
    explicit seat_state(crew& whole) : guard([&whole, this] { return whole.ask(*this); }) {}
    watchdog guard;
    std::function<void()> report;
    /// What the guard had counted when it last asked.
    ticks counted = 0;
  };

  stop_reason ask(seat_state& own);
  void stop(stop_reason why);
  void start(std::uint32_t seats, const job& work, std::vector<std::thread>& threads);
  void serve(std::uint32_t seat, const job& work) noexcept;
  void keep_watch(const std::function<void()>& look);
  void fail() noexcept;

  watchdog& master_;
  std::deque<seat_state> seats_;
  /// It changes only while there are no threads.
  bool running_ = false;
  std::atomic<stop_reason> stop_ = stop_reason::none;
  /// The work that the master has yet to hear of.
  std::atomic<ticks> unreported_ = 0;

  std::mutex mutex_;
  /// Seats wait until all have a thread, or those at work would starve the one that starts the
  /// rest.
  std::condition_variable gate_;
  bool gate_open_ = false;
  std::condition_variable all_ended_;
  std::uint32_t busy_ = 0;
  std::exception_ptr failure_;
};

}  // namespace bj
