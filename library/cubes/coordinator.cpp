#include "library/cubes/coordinator.h"

#include <algorithm>

namespace bj::cubes {
namespace {

/// The most finished work that a kill can lose, besides the cubes under way.
constexpr std::chrono::milliseconds save_interval{200};
/// One cube is kept ready for each this many ranks, so that they seldom wait for one to be made.
constexpr std::uint32_t ranks_per_ready_cube = 8;
/// A cube is split for an idle rank once it has run for about half of the target.
constexpr double seconds_per_tick = 5e-9;
/// A core is worth having if it leaves out this part of its cube.
constexpr std::size_t useful_core_gain = 4;

}  // namespace

coordinator::coordinator(training_context& context, channel& link, cube_solver solve,
                         job_options options, cube_counters& counters)
    : context_(context),
      options_(std::move(options)),
      counters_(counters),
      tree_(context, counters),
      pace_(context.formula, link.ranks, options_.cube_ticks, counters),
      ranks_(link, options_.patience, counters),
      own_worker_(std::move(solve)) {}

bool coordinator::take_turn(ticks whole_work) {
  counters_.whole_work = whole_work;
  if (whole_work < pace_.head_start()) {
    // A rank may have stopped serving. Anything else is left over from an earlier solve.
    while (ranks_.receive()) context_.guard.poll(1);
    return false;
  }
  attend(pace_.whole_is_due());
  while (!answered() && !pace_.whole_is_due()) {
    if (const std::optional<assignment> task = assign(0)) {
      solve_here(*task);
    } else if (!make_cube(true)) {
      break;
    }
    attend(pace_.whole_is_due());
  }
  return answered();
}

/// Counts the ticks and the time of a step as coordination.
template <class action>
void coordinator::coordinate(const action& step) {
  const ticks before = context_.guard.spent();
  const std::uint64_t start = thread_microseconds();
  step();
  unsaved_ = true;
  counters_.coordination_work += context_.guard.spent() - before;
  unlogged_microseconds_ += thread_microseconds() - start;
}

/// Sees to the other ranks.
void coordinator::attend(bool sparingly) {
  const std::size_t reserve = (ranks_.size() + ranks_per_ready_cube - 2) / ranks_per_ready_cube;
  while (!answered()) {
    context_.guard.poll(1);
    const std::uint64_t start = thread_microseconds();
    if (std::optional<roster::letter> got = ranks_.receive()) {
      unlogged_microseconds_ += thread_microseconds() - start;
      coordinate([&] {
        if (auto* const report = std::get_if<cube_report>(&got->content)) {
          take_report(got->from, std::move(*report), got->bytes.size());
        } else {
          take_lemma_batch(got->from, std::get<lemma_batch>(std::move(got->content)), got->bytes);
        }
      });
    } else if (!ready_.empty() && !ranks_.idle().empty()) {
      coordinate([this] { hand_out(); });
    } else if (ready_.size() >= reserve || (sparingly && !pace_.may_coordinate(own_cube_work_)) ||
               !make_cube(!ranks_.idle().empty())) {
      break;
    }
    save_progress();
  }
  save_progress();
}

/// Takes one step towards a ready cube. False if there is none to take.
bool coordinator::make_cube(bool rank_is_idle) {
  if (!tree_.has_unopened_half()) return rank_is_idle && split_running_cube();
  coordinate([this] {
    const bool is_first = !tree_.root();
    const cube* const fresh = tree_.open_next();
    if (is_first && tree_.root() && context_.options.find) {
      pace_.resume(context_.lemmas.store().recall(memo_kind::pace, *tree_.root()).value_or(""));
    }
    if (fresh != nullptr) {
      consider(*fresh);
    } else {
      follow_tree();
    }
  });
  return true;
}

void coordinator::consider(const cube& fresh) {
  if (pace_.too_large(fresh)) {
    const split_choice choice = look_ahead(fresh);
    if (!choice.refuted) return tree_.split(fresh.form.name, choice.literal);
  }
  ready_.push_back(fresh.form.name);
}

/// Splits the cube that has run longest. Its rank goes on with it, and may still be the first.
bool coordinator::split_running_cube() {
  const std::chrono::duration<double> least_age(seconds_per_tick *
                                                static_cast<double>(pace_.target()) / 2);
  auto earliest = roster::clock::now() - least_age;
  const cube* oldest = nullptr;
  for (std::uint32_t rank = 0; rank < ranks_.size(); ++rank) {
    const std::optional<roster::errand>& given = ranks_.errand_of(rank);
    if (!given || given->start > earliest) continue;
    const cube* const running = tree_.find(given->cube_name);
    if (running == nullptr || !running->halves.empty()) continue;
    earliest = given->start;
    oldest = running;
  }
  if (oldest == nullptr) return false;
  coordinate([&] { tree_.split(oldest->form.name, look_ahead(*oldest).literal); });
  ++counters_.split_again;
  return true;
}

split_choice coordinator::look_ahead(const cube& open) {
  return choose_split(open.form.clauses, pace_.lookahead_budget(open), context_.guard);
}

/// Gives a rank the next ready cube, if there is one.
std::optional<assignment> coordinator::assign(std::uint32_t rank) {
  while (!ready_.empty()) {
    const cube* const next = tree_.find(ready_.front());
    ready_.pop_front();
    if (next == nullptr || !next->halves.empty()) continue;
    assignment task{.terms = options_.terms,
                    .budget = pace_.budget(),
                    .want_core = options_.want_core || options_.terms.want_proof || cores_.next(),
                    .train = training_.next() || next->looks_symmetric,
                    .clauses = next->form.clauses};
    task.ticket = sha256(to_hex(next->form.name) + (task.want_core ? 'c' : '-') +
                         (task.terms.want_proof ? 'p' : '-') + std::to_string(assignments_++));
    ranks_.assign(rank, next->form.name, task);
    return task;
  }
  return std::nullopt;
}

void coordinator::hand_out() {
  while (!ready_.empty() && !ranks_.idle().empty()) assign(ranks_.idle().back());
}

void coordinator::solve_here(const assignment& task) {
  cube_worker::result done = own_worker_.solve(task, context_.guard, [this] {
    attend(false);
    return answered() || ranks_.errand_of(0).value().withdrawn;
  });
  own_cube_work_ += done.report.work;
  if (answered()) return;
  coordinate([&] {
    if (!done.lemmas.listings.empty()) {
      const std::string bytes = ranks_.size() > 1 ? to_wire(done.lemmas) : "";
      take_lemma_batch(0, std::move(done.lemmas), bytes);
    }
    take_report(0, std::move(done.report), 0);
  });
}

void coordinator::take_report(std::uint32_t rank, cube_report report, std::size_t bytes) {
  const roster::errand done = ranks_.release(rank);
  hand_out();
  options_.on_report(report);
  if (options_.log) log(rank, done, report, bytes);
  const cube* const open = tree_.find(done.cube_name);
  if (open == nullptr || report.answer == verdict::unknown) counters_.lost_work += report.work;
  if (open == nullptr) return;
  if (!fits(report, open->form.clauses, options_.terms.want_proof)) {
    throw rank_failure("rank " + std::to_string(rank) + " sent a wrong answer to its cube");
  }
  if (done.trains) training_.note(report.training_helped);
  if (report.answer == verdict::unknown) {
    // A cube that was withdrawn and is open again has a place of its own in the queue.
    if (done.withdrawn) return;
    pace_.note_given_up(*open, report.work);
    if (!open->halves.empty()) return;
    tree_.split(done.cube_name, look_ahead(*open).literal);
    ++counters_.split_again;
    return;
  }
  if (!report.core.empty()) {
    const std::size_t unused = std::count(report.core.begin(), report.core.end(), false);
    cores_.note(unused * useful_core_gain >= report.core.size());
  }
  ++counters_.solved;
  counters_.work += report.work;
  pace_.note_answered(*open, report.work);
  tree_.close(done.cube_name, std::move(report));
  follow_tree();
}

void coordinator::log(std::uint32_t rank, const roster::errand& done, const cube_report& report,
                      std::size_t bytes) {
  constexpr std::size_t name_digits = 16;
  const cube* const open = tree_.find(done.cube_name);
  const bool counts = open != nullptr && report.answer != verdict::unknown;
  std::string line = "cube name=" + to_hex(done.cube_name).substr(0, name_digits);
  const auto add = [&line](const char* field, std::uint64_t value) {
    line.append(" ").append(field).append("=").append(std::to_string(value));
  };
  add("rank", rank);
  add("answered", counts ? 1 : 0);
  add("satisfiable", report.answer == verdict::satisfiable ? 1 : 0);
  add("depth", open != nullptr ? open->depth : 0);
  add("variables", open != nullptr ? open->form.clauses.num_vars() : 0);
  add("ticks", report.work);
  add("solving_us", report.microseconds);
  add("coordinating_us", std::exchange(unlogged_microseconds_, 0));
  add("bytes_out", done.bytes_sent);
  add("bytes_back", bytes);
  options_.log(line);
}

void coordinator::take_lemma_batch(std::uint32_t origin, lemma_batch lemmas,
                                   std::string_view bytes) {
  ranks_.pass_on(origin, bytes);
  if (ranks_.size() > 1) counters_.lemmas_passed += lemmas.lemmas.size();
  if (context_.options.write) unpack(lemmas, context_.lemmas.store());
  if (origin != 0) own_worker_.take(std::move(lemmas));
}

/// After cubes have been closed.
void coordinator::follow_tree() {
  const double open = tree_.open_share();
  pace_.note_open_share(open);
  counters_.closed_ppm = static_cast<std::uint64_t>(1e6 * std::max(0.0, 1 - open));
  for (std::uint32_t rank = 0; rank < ranks_.size(); ++rank) {
    const std::optional<roster::errand>& given = ranks_.errand_of(rank);
    if (given && tree_.find(given->cube_name) == nullptr) ranks_.withdraw(rank);
  }
}

void coordinator::save_progress() {
  if (!unsaved_ || !context_.options.write || !tree_.root()) return;
  if (roster::clock::now() - last_save_ < save_interval) return;
  const std::uint64_t start = thread_microseconds();
  skeleton& store = context_.lemmas.store();
  store.remember(memo_kind::pace, *tree_.root(), pace_.memo(), counters_.work);
  store.flush();
  unsaved_ = false;
  last_save_ = roster::clock::now();
  unlogged_microseconds_ += thread_microseconds() - start;
}

}  // namespace bj::cubes
