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

#include "library/formula/watchdog.h"
#include "library/io/call_error.h"

namespace bj {

/// The system would not give a group its threads, and none of them has done any work.
struct threads_refused : call_error {
  using call_error::call_error;
};

/// Threads that work for one call. Each thread has its own watchdog, and the calling thread only
/// keeps watch: so the user's callbacks stay on it, and no busy thread can delay a limit.
class thread_group {
 public:
  using job = std::function<void(std::uint32_t thread)>;

  /// `master` must outlive it, and hears of all the work.
  thread_group(watchdog& master, std::uint32_t count);

  /// While run() goes on, it belongs to that thread. At other times it belongs to the
  /// calling thread, and answers as the master does.
  watchdog& guard(std::uint32_t thread) { return members_[thread].guard; }
  /// `report` is called on that thread whenever its watchdog looks up from the work.
  void on_pause(std::uint32_t thread, std::function<void()> report);

  /// Runs `work` on each of the first `count` threads, until all have ended, and meanwhile
  /// calls `look` every few milliseconds. A thread that throws `stopped` has simply ended. Any
  /// other exception dismisses the rest, and is thrown on from here. Throws threads_refused.
  void run(std::uint32_t count, const job& work, const std::function<void()>& look);
  /// Makes every thread's watchdog expire, until run() returns. Any thread may call it.
  void dismiss() { stop(stop_reason::interrupt); }

 private:
  struct member {
    explicit member(thread_group& whole) : guard([&whole, this] { return whole.ask(*this); }) {}
    watchdog guard;
    std::function<void()> report;
  };

  stop_reason ask(member& own);
  void stop(stop_reason why);
  void start(std::uint32_t count, const job& work, std::vector<std::thread>& threads);
  void serve(std::uint32_t thread, const job& work) noexcept;
  void keep_watch(const std::function<void()>& look);
  void fail() noexcept;

  watchdog& master_;
  std::deque<member> members_;
  /// It changes only while there are no threads.
  bool running_ = false;
  std::atomic<stop_reason> stop_ = stop_reason::none;
  /// The work that the master has yet to hear of.
  std::atomic<ticks> unreported_ = 0;

  std::mutex mutex_;
  /// Threads wait until all have started, or those at work would starve the one that starts the
  /// rest.
  std::condition_variable gate_;
  bool gate_open_ = false;
  std::condition_variable all_ended_;
  std::uint32_t busy_ = 0;
  std::exception_ptr failure_;
};

}  // namespace bj
