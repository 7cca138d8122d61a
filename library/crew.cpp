#include "library/crew.h"

#include <chrono>
#include <csignal>
#include <system_error>

#include <utility>

namespace bj {
namespace {

/// As often as the memory limit is looked at.
constexpr std::chrono::milliseconds watch_interval{2};

/// Threads that start during its life leave the program's signals to the program's own threads.
class signals_held {
 public:
  signals_held() {
    sigset_t held;
    sigfillset(&held);
    for (const int fault : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV}) sigdelset(&held, fault);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  signals_held(const signals_held&) = delete;
  signals_held& operator=(const signals_held&) = delete;
  ~signals_held() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

crew::crew(watchdog& master, std::uint32_t seats) : master_(master) {
  while (seats_.size() < seats) seats_.emplace_back(*this);
}

void crew::on_pause(std::uint32_t seat, std::function<void()> report) {
  seats_[seat].report = std::move(report);
}

stop_reason crew::ask(seat_state& own) {
  unreported_ += own.guard.spent() - std::exchange(own.counted, own.guard.spent());
  if (own.report) own.report();
  if (running_) return stop_;
  master_.expired(unreported_.exchange(0));
  return master_.reason();
}

void crew::stop(stop_reason why) {
  stop_reason none = stop_reason::none;
  stop_.compare_exchange_strong(none, why);
}

void crew::start(std::uint32_t seats, const job& work, std::vector<std::thread>& threads) {
  threads.reserve(seats);
  try {
    const signals_held quietly;
    for (std::uint32_t seat = 0; seat < seats; ++seat) {
      threads.emplace_back([this, seat, &work] { serve(seat, work); });
    }
  } catch (const std::system_error& error) {
    throw threads_refused(error_code::memout, "cannot start thread " +
                                                  std::to_string(threads.size() + 1) + " of " +
                                                  std::to_string(seats) + ": " + error.what());
  }
}

void crew::run(std::uint32_t seats, const job& work, const std::function<void()>& look) {
  stop_ = master_.reason();
  busy_ = seats;
  running_ = true;
  gate_open_ = false;
  const auto open_gate = [this] {
    const std::lock_guard lock(mutex_);
    gate_open_ = true;
    gate_.notify_one();
  };
  std::vector<std::thread> threads;
  try {
    start(seats, work, threads);
    open_gate();
    keep_watch(look);
  } catch (...) {
    fail();
    open_gate();
  }
  for (std::thread& thread : threads) thread.join();
  running_ = false;
  for (seat_state& seat : seats_) seat.guard.rearm();
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void crew::serve(std::uint32_t seat, const job& work) noexcept {
  try {
    {
      // Each wakes the next, so a crowd of threads comes in only as fast as the cores take them.
      std::unique_lock lock(mutex_);
      gate_.wait(lock, [this] { return gate_open_; });
      gate_.notify_one();
    }
    if (stop_ == stop_reason::none) work(seat);
  } catch (const stopped&) {
    // The master's watchdog knows why, or another seat has the answer.
  } catch (...) {
    fail();
  }
  const std::lock_guard lock(mutex_);
  if (--busy_ == 0) all_ended_.notify_one();
}

void crew::keep_watch(const std::function<void()>& look) {
  for (;;) {
    // After a dismissal the work is done, and a limit must not take the answer away.
    if (stop_ == stop_reason::none) {
      look();
      if (master_.expired_now(unreported_.exchange(0))) stop(master_.reason());
    }
    std::unique_lock lock(mutex_);
    if (all_ended_.wait_for(lock, watch_interval, [this] { return busy_ == 0; })) return;
  }
}

void crew::fail() noexcept {
  dismiss();
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::current_exception();
}

}  // namespace bj
