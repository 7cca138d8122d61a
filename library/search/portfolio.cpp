#include "library/search/portfolio.h"

#include <algorithm>

#include "library/formula/assertion.h"
#include "library/formula/random.h"

namespace bj {
namespace {

/// Any imported clause sends a search another way, and for a model that is a new throw of the dice.
/// So the first thread takes none for this many times its solo, which makes half a second: what one
/// thread finds that soon, several do too.
constexpr ticks undisturbed_solos = 6;

/// For the brain that one thread alone runs. It records what the solve will need.
deducing_options usual_deducing(const solve_options& options) {
  deducing_options chosen = options.deducing;
  if (options.stores_answer()) chosen.track = tracking::bounded;
  if (options.want_core) chosen.track = tracking::capped;
  if (options.want_proof) chosen.track = tracking::full;
  return chosen;
}

}  // namespace

role role_of(std::uint32_t thread, const solve_options& options) {
  role part{options, usual_deducing(options)};
  part.options.only_deduce |= thread % 2 == 1;
  part.options.training.copy = thread / 2;

  deducing_options& own = part.deducing;
  if (thread == 0) {
    own.import_delay =
        undisturbed_solos * std::min(options.solo_work, ~ticks{0} / undisturbed_solos);
    return part;
  }
  // The stable mode alone is the best partner for the usual search.
  const bool both_modes = own.focused && own.stable;
  if (both_modes && thread % 3 == 1) own.focused = false;
  if (both_modes && thread % 6 == 3) own.stable = false;
  // The order of a formula's variables often means something, so the second keeps it if it can.
  if (thread > 1 || !both_modes) own.seed = mix(own.seed + thread) | 1;
  // For the nodes that its training hands to a deducing search.
  part.options.deducing.seed = own.seed;
  return part;
}

portfolio::portfolio(const cnf& formula, const solve_options& options, skeleton& store,
                     watchdog& guard, solve_counters& counters)
    : store_(store),
      guard_(guard),
      counters_(counters),
      counted_before_(counters),
      solo_work_(options.solo_work),
      log_(usual_deducing(options), options.streams) {
  const std::uint32_t threads = options.threads.resolved();
  news_.emplace(threads);
  if (threads == 1) {
    workers_.emplace_back(formula, options, store, guard, counters)
        .start_brain(usual_deducing(options), {log_, *news_}, nullptr);
    return;
  }
  threads_.emplace(guard, threads);
  exchange_.emplace(threads);
  for (std::uint32_t thread = 0; thread < threads; ++thread) {
    watchdog& own_guard = threads_->guard(thread);
    thread_state& own = states_.emplace_back(role_of(thread, options), store, own_guard);
    threads_->on_pause(thread, [this, &own] {
      show(own);
      if (!spread_) look();
    });
    workers_.emplace_back(formula, own.part.options, own.store, own_guard, own.counters)
        .start_brain(own.part.deducing, {log_, *news_, &*exchange_, thread}, &pieces_);
  }
}

verdict portfolio::run() {
  worker& first = workers_.front();
  while (answer_ == verdict::unknown && (!threads_ || first.work() < solo_work_)) {
    answer_ = first.take_turn();
  }
  if (answer_ != verdict::unknown) {
    tally();
    return answer_;
  }
  spread_ = true;
  threads_->run(
      exchange_->size(), [this](std::uint32_t thread) { search_on(thread); }, [this] { look(); });
  tally();
  if (answer_ != verdict::unknown) return answer_;
  BJ_REQUIRE(guard_.reason() != stop_reason::none);
  throw stopped(guard_.reason());
}

void portfolio::search_on(std::uint32_t thread) {
  // Training gets the share that it would of one thread's work, counting its neighbour's.
  const bool has_neighbour = thread + 1 < states_.size();
  verdict answer = verdict::unknown;
  while (answer == verdict::unknown) {
    answer =
        workers_[thread].take_turn(has_neighbour ? states_[thread + 1].deducing_work.load() : 0);
  }
  threads_->dismiss();
  const std::lock_guard lock(mutex_);
  if (answer_ == verdict::unknown) {
    answer_ = answer;
    winner_ = thread;
  }
  BJ_REQUIRE(answer == answer_);
}

void portfolio::show(thread_state& own) {
  own.deducing_work = own.counters.deducing_work;
  const std::lock_guard lock(mutex_);
  own.shown = own.counters;
}

void portfolio::add_up() {
  solve_counters total = counted_before_;
  {
    const std::lock_guard lock(mutex_);
    for (const thread_state& thread : states_) total += thread.shown;
  }
  counters_ = std::move(total);
}

/// On the calling thread, so that the user's callbacks see how things stand.
void portfolio::look() {
  add_up();
  store_.deliver_warnings();
}

void portfolio::tally() {
  if (!threads_) return;
  for (thread_state& thread : states_) show(thread);
  add_up();
}

void portfolio::release_brains() {
  for (worker& each : workers_) each.release_brain();
}

void portfolio::release_brains_and_record() {
  release_brains();
  log_.forget();
}

void portfolio::gather_lemmas() {
  for (worker& each : workers_) {
    if (&each != &lead()) lead().context().lemmas.adopt(each.context().lemmas.pinned());
  }
}

ticks portfolio::work() const {
  ticks most = 0;
  for (const worker& each : workers_) most = std::max(most, each.work() + each.work_resumed());
  return most;
}

void portfolio::with_spare_thread(const std::function<void(watchdog&)>& work,
                                  const std::function<void()>& preparation) {
  if (!spread_ || !preparation) return work(guard_);
  bool done = false;
  const auto share = [&](std::uint32_t thread) {
    if (thread == 0) return preparation();
    work(threads_->guard(thread));
    done = true;
  };
  try {
    threads_->run(2, share, [] {});
  } catch (const threads_refused&) {
    return work(guard_);
  }
  if (!done) throw stopped(guard_.reason());
}

}  // namespace bj
