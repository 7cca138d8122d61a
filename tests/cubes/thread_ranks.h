#pragma once

#include <ben_jose.h>

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "tests/api/c_solver.h"

namespace bj::testing {

/// Ranks that are threads of this process, joined through the C API as a user would. The test is
/// rank 0, and the others serve until this object goes.
class thread_ranks {
 public:
  enum class fate : std::uint8_t { delivered, lost, refused };
  /// Sees each message, one at a time, and may change it.
  using meddler = std::function<fate(int from, int to, std::string& bytes)>;

  thread_ranks(bj_solver_t leader, int ranks, meddler meddle = {})
      : leader_(leader), meddle_(std::move(meddle)) {
    for (int rank = 0; rank < ranks; ++rank) seats_.emplace_back(this, rank);
    for (seat& place : seats_) {
      bj_set_transport(solver_of(place.rank), place.rank, ranks, send, receive, &place);
    }
    for (seat& place : seats_) {
      if (place.rank > 0)
        place.thread = std::thread([&place] { place.ending = bj_serve(place.solver); });
    }
  }
  thread_ranks(const thread_ranks&) = delete;
  thread_ranks& operator=(const thread_ranks&) = delete;
  ~thread_ranks() { close(); }

  bj_solver_t solver_of(int rank) const { return rank == 0 ? leader_ : seats_[rank].solver; }
  /// What bj_serve() returned, after close().
  bj_error_t ending_of(int rank) const { return seats_[rank].ending; }

  void close() {
    {
      const std::lock_guard lock(mutex_);
      closed_ = true;
    }
    arrived_.notify_all();
    for (seat& place : seats_) {
      if (place.thread.joinable()) place.thread.join();
    }
    bj_set_transport(leader_, 0, 0, nullptr, nullptr, nullptr);
  }

 private:
  struct seat {
    seat(thread_ranks* group, int number) : all(group), rank(number) {}
    thread_ranks* all;
    int rank;
    c_solver solver;
    std::deque<std::pair<int, std::string>> inbox;
    std::string lent;
    std::thread thread;
    bj_error_t ending = bje_no_error;
  };

  static int send(void* data, int to, const void* bytes, std::size_t size) {
    const seat& self = *static_cast<seat*>(data);
    thread_ranks& all = *self.all;
    std::string copy(static_cast<const char*>(bytes), size);
    const std::lock_guard lock(all.mutex_);
    const fate chosen = all.meddle_ ? all.meddle_(self.rank, to, copy) : fate::delivered;
    if (chosen == fate::delivered) all.seats_[to].inbox.emplace_back(self.rank, std::move(copy));
    all.arrived_.notify_all();
    return chosen == fate::refused ? 1 : 0;
  }

  static bj_arrival_t receive(void* data, double seconds, int* from, const void** bytes,
                              std::size_t* size) {
    seat& self = *static_cast<seat*>(data);
    thread_ranks& all = *self.all;
    std::unique_lock lock(all.mutex_);
    const auto has_news = [&] { return all.closed_ || !self.inbox.empty(); };
    if (seconds > 0) all.arrived_.wait_for(lock, std::chrono::duration<double>(seconds), has_news);
    if (all.closed_) return bja_closed;
    if (self.inbox.empty()) return bja_nothing;
    std::tie(*from, self.lent) = std::move(self.inbox.front());
    self.inbox.pop_front();
    *bytes = self.lent.data();
    *size = self.lent.size();
    return bja_message;
  }

  bj_solver_t leader_;
  meddler meddle_;
  std::mutex mutex_;
  std::condition_variable arrived_;
  bool closed_ = false;
  std::deque<seat> seats_;
};

}  // namespace bj::testing
