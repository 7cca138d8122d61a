// The life of a rank other than 0.

#include <chrono>
#include <new>

#include "library/cubes/cube_worker.h"

namespace bj::cubes {
namespace {

/// An idle rank looks at its own limits this often. That many ticks make the watchdog ask.
constexpr double idle_seconds = 0.05;
constexpr ticks idle_ticks = 1'000'000;

class server {
 public:
  server(channel& link, const cube_solver& solve, watchdog& guard)
      : link_(link), guard_(guard), worker_(solve) {}

  void run() {
    try {
      while (!closed_) {
        if (next_) {
          work(*std::exchange(next_, std::nullopt));
        } else {
          listen(idle_seconds);
          guard_.poll(idle_ticks);
        }
      }
    } catch (...) {
      report_breakdown({});
      throw;
    }
  }

 private:
  using clock = std::chrono::steady_clock;

  /// False if nothing came.
  bool listen(double seconds) {
    const channel::arrival got = link_.receive(seconds);
    closed_ = got.what == channel::arrival::kind::closed;
    if (got.what != channel::arrival::kind::delivery) return false;
    message read = from_wire(got.bytes);
    if (auto* const task = std::get_if<assignment>(&read)) {
      if (task->terms.release != link_.release) {
        throw rank_failure("it has Ben-Jose " + link_.release + ", and rank 0 has " +
                           task->terms.release);
      }
      next_ = std::move(*task);
    } else if (const auto* const unwanted = std::get_if<withdrawal>(&read)) {
      withdrawn_ |= unwanted->ticket == current_;
      // It still gets its report, which tells rank 0 that this rank is free.
      if (next_ && next_->ticket == unwanted->ticket) next_->budget = 0;
    } else if (auto* const lemmas = std::get_if<lemma_batch>(&read)) {
      worker_.take(std::move(*lemmas));
    } else {
      throw rank_failure("rank 0 sent a message that only a worker may send");
    }
    return true;
  }

  void work(const assignment& task) {
    current_ = task.ticket;
    withdrawn_ = false;
    const std::chrono::milliseconds pulse{task.terms.heartbeat_milliseconds};
    clock::time_point last_beat = clock::now();
    const auto chores = [&] {
      while (listen(0)) guard_.poll(0);
      if (clock::now() - last_beat >= pulse) {
        link_.send(0, to_wire(heartbeat{}));
        last_beat = clock::now();
      }
      return withdrawn_ || closed_ || next_.has_value();
    };
    try {
      cube_worker::result done = worker_.solve(task, guard_, chores);
      if (closed_) return;
      if (!done.lemmas.listings.empty()) link_.send(0, to_wire(std::move(done.lemmas)));
      link_.send(0, to_wire(std::move(done.report)));
    } catch (const rank_failure&) {
      throw;
    } catch (...) {
      guard_.poll(0);
      report_breakdown(task.ticket);
    }
  }

  /// Of the exception being handled.
  void report_breakdown(const digest& ticket) {
    breakdown trouble{ticket, stop_reason::none, {}};
    try {
      throw;
    } catch (const stopped& limit) {
      trouble.limit = limit.reason;
    } catch (const std::bad_alloc&) {
      trouble.text = "out of memory";
    } catch (const std::exception& error) {
      trouble.text = error.what();
    }
    if (!closed_) link_.send(0, to_wire(std::move(trouble)));
  }

  channel& link_;
  watchdog& guard_;
  cube_worker worker_;
  std::optional<assignment> next_;
  digest current_{};
  bool withdrawn_ = false;
  bool closed_ = false;
};

}  // namespace

void serve(channel& link, const cube_solver& solve, watchdog& guard) {
  server(link, solve, guard).run();
}

}  // namespace bj::cubes
