#include "library/search_team.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj {

search_team::search_team(const cnf& formula, const solve_options& options, skeleton& store,
                         watchdog& guard, solve_counters& counters)
    : store_(store),
      guard_(guard),
      counters_(counters),
      counted_before_(counters),
      solo_work_(options.solo_work) {
  const std::uint32_t threads = options.threads.resolved();
  if (threads == 1) {
    searches_.emplace_back(formula, options, usual_deducing(options), store, guard, counters);
    return;
  }
  crew_.emplace(guard, threads);
  exchange_.emplace(threads);
  for (std::uint32_t seat = 0; seat < threads; ++seat) {
    watchdog& own_guard = crew_->guard(seat);
    seat_state& own = seats_.emplace_back(role_of(seat, options), store, own_guard);
    crew_->on_pause(seat, [this, &own] {
      show(own);
      if (!spread_) look();
    });
    searches_
        .emplace_back(formula, own.part.options, own.part.deducing, own.store, own_guard,
                      own.counters)
        .join(*exchange_, seat);
  }
}

verdict search_team::run() {
  whole_search& first = searches_.front();
  while (answer_ == verdict::unknown && (!crew_ || first.both().work() < solo_work_)) {
    answer_ = first.take_turn();
  }
  if (answer_ != verdict::unknown) {
    tally();
    return answer_;
  }
  spread_ = true;
  crew_->run(
      exchange_->size(), [this](std::uint32_t seat) { search_on(seat); }, [this] { look(); });
  tally();
  if (answer_ != verdict::unknown) return answer_;
  BJ_REQUIRE(guard_.reason() != stop_reason::none);
  throw stopped(guard_.reason());
}

void search_team::search_on(std::uint32_t seat) {
  // Training gets the share that it would of one thread's work, counting its neighbour's.
  const bool has_neighbour = seat + 1 < seats_.size();
  verdict answer = verdict::unknown;
  while (answer == verdict::unknown) {
    answer = searches_[seat].take_turn(has_neighbour ? seats_[seat + 1].deducing_work.load() : 0);
  }
  crew_->dismiss();
  const std::lock_guard lock(mutex_);
  if (answer_ == verdict::unknown) {
    answer_ = answer;
    winner_ = seat;
  }
  BJ_REQUIRE(answer == answer_);
}

void search_team::show(seat_state& own) {
  own.deducing_work = own.counters.deducing_work;
  const std::lock_guard lock(mutex_);
  own.shown = own.counters;
}

void search_team::add_up() {
  solve_counters total = counted_before_;
  {
    const std::lock_guard lock(mutex_);
    for (const seat_state& seat : seats_) total += seat.shown;
  }
  counters_ = std::move(total);
}

/// On the calling thread, so that the user's callbacks see how things stand.
void search_team::look() {
  add_up();
  store_.deliver_warnings();
}

void search_team::tally() {
  if (!crew_) return;
  for (seat_state& seat : seats_) show(seat);
  add_up();
}

void search_team::release_deducers() {
  for (whole_search& search : searches_) search.release_deducer();
}

ticks search_team::work() {
  ticks most = 0;
  for (whole_search& search : searches_) most = std::max(most, search.both().work());
  return most;
}

void search_team::with_spare_thread(const std::function<void(watchdog&)>& work,
                                    const std::function<void()>& preparation) {
  if (!spread_ || !preparation) return work(guard_);
  bool done = false;
  const auto share = [&](std::uint32_t seat) {
    if (seat == 0) return preparation();
    work(crew_->guard(seat));
    done = true;
  };
  try {
    crew_->run(2, share, [] {});
  } catch (const threads_refused&) {
    return work(guard_);
  }
  if (!done) throw stopped(guard_.reason());
}

}  // namespace bj
