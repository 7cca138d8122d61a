#include "library/search/thread_group.h"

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

thread_group::thread_group(watchdog& master, std::uint32_t count) : master_(master) {
  while (members_.size() < count) members_.emplace_back(*this);
}

void thread_group::on_pause(std::uint32_t thread, std::function<void()> report) {
  members_[thread].report = std::move(report);
}

stop_reason thread_group::ask(member& own) {
  unreported_ += own.guard.take_unreported();
  if (own.report) own.report();
  if (running_) return stop_;
  master_.expired(unreported_.exchange(0));
  return master_.reason();
}

void thread_group::stop(stop_reason why) {
  stop_reason none = stop_reason::none;
  stop_.compare_exchange_strong(none, why);
}

void thread_group::start(std::uint32_t count, const job& work, std::vector<std::thread>& threads) {
  threads.reserve(count);
  try {
    const signals_held quietly;
    for (std::uint32_t thread = 0; thread < count; ++thread) {
      threads.emplace_back([this, thread, &work] { serve(thread, work); });
    }
  } catch (const std::system_error& error) {
    throw threads_refused(error_code::memout, "cannot start thread " +
                                                  std::to_string(threads.size() + 1) + " of " +
                                                  std::to_string(count) + ": " + error.what());
  }
}

void thread_group::run(std::uint32_t count, const job& work, const std::function<void()>& look) {
  stop_ = master_.reason();
  busy_ = count;
  running_ = true;
  gate_open_ = false;
  const auto open_gate = [this] {
    const std::lock_guard lock(mutex_);
    gate_open_ = true;
    gate_.notify_one();
  };
  std::vector<std::thread> threads;
  try {
    start(count, work, threads);
    open_gate();
    keep_watch(look);
  } catch (...) {
    fail();
    open_gate();
  }
  for (std::thread& thread : threads) thread.join();
  running_ = false;
  for (member& each : members_) each.guard.rearm();
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void thread_group::serve(std::uint32_t thread, const job& work) noexcept {
  try {
    {
      // Each wakes the next, so a crowd of threads comes in only as fast as the cores take them.
      std::unique_lock lock(mutex_);
      gate_.wait(lock, [this] { return gate_open_; });
      gate_.notify_one();
    }
    if (stop_ == stop_reason::none) work(thread);
  } catch (const stopped&) {
    // The master's watchdog knows why, or another thread has the answer.
  } catch (...) {
    fail();
  }
  const std::lock_guard lock(mutex_);
  if (--busy_ == 0) all_ended_.notify_one();
}

void thread_group::keep_watch(const std::function<void()>& look) {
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

void thread_group::fail() noexcept {
  dismiss();
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::current_exception();
}

}  // namespace bj
