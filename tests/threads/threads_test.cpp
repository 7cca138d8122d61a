#include <pthread.h>
#include <sys/stat.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "library/formula/assertion.h"
#include "library/search/portfolio.h"
#include "library/search/thread_group.h"
#include "tests/api/c_solver.h"
#include "tests/circuit/circuit_formulas.h"
#include "tests/support/scratch_folder.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

/// Only there to end a test that would hang: how much a thread gets done depends on the scheduler.
constexpr ticks ample = 20'000'000'000;

// ThreadSanitizer slows the searches twentyfold, and needs few rounds to see a race.
#ifdef __SANITIZE_THREAD__
constexpr int rounds = 24;
constexpr std::uint64_t problems_each = 4;
#else
constexpr int rounds = 120;
constexpr std::uint64_t problems_each = 8;
#endif

solve_options on_threads(std::uint32_t threads, solve_options options = with_evidence()) {
  options.threads.asked = threads;
  options.solo_work = 0;
  return options;
}

/// From the start, since most formulas here would be answered before the threads begin.
void use_threads(bj_solver_t solver, long threads) {
  bj_set_threads(solver, threads);
  bj_set_option(solver, "solo_work", "0");
}

/// Unsatisfiable, and far too large for any search to show that.
std::string endless() { return to_dimacs(specimen{"random-3sat", {900, 4500}}.make()); }

/// While it lives, new threads ask for a stack that no machine has.
class no_more_threads {
 public:
  no_more_threads() {
    pthread_getattr_default_np(&usual_);
    pthread_attr_t huge;
    pthread_attr_init(&huge);
    pthread_attr_setstacksize(&huge, std::size_t{1} << 60);
    pthread_setattr_default_np(&huge);
    pthread_attr_destroy(&huge);
  }
  no_more_threads(const no_more_threads&) = delete;
  no_more_threads& operator=(const no_more_threads&) = delete;
  ~no_more_threads() {
    pthread_setattr_default_np(&usual_);
    pthread_attr_destroy(&usual_);
  }

 private:
  pthread_attr_t usual_{};
};

void work_until_stopped(watchdog& guard) {
  for (;;) guard.poll(1000);
}

TEST_CASE("a thread that fails ends the others, and its exception reaches the caller") {
  watchdog master;
  thread_group team(master, 3);
  const std::uint32_t failing = GENERATE(0, 2);
  const auto fail_by = [&](const std::function<void()>& fail) {
    const auto work = [&](std::uint32_t thread) {
      if (thread == failing) fail();
      work_until_stopped(team.guard(thread));
    };
    team.run(3, work, [] {});
  };
  CHECK_THROWS_AS(fail_by([] { throw std::bad_alloc(); }), std::bad_alloc);
  CHECK_THROWS_AS(fail_by([] { BJ_REQUIRE(false); }), assertion_failure);
  CHECK_FALSE(team.guard(1).expired(1'000'000));
}

TEST_CASE("the caller's watchdog counts every thread's work") {
  watchdog master;
  thread_group team(master, 3);
  team.run(
      3, [&](std::uint32_t thread) { team.guard(thread).poll(1'000'000 << thread); }, [] {});
  team.guard(0).poll(0);
  CHECK(master.spent() == 7'000'000);
}

TEST_CASE("the caller's watchdog stops all threads, for its own reason") {
  watchdog master;
  master = watchdog(
      [&] { return master.spent() > 5'000'000 ? stop_reason::memory : stop_reason::none; });
  thread_group team(master, 2);
  team.run(
      2, [&](std::uint32_t thread) { work_until_stopped(team.guard(thread)); }, [] {});
  CHECK(master.reason() == stop_reason::memory);
  CHECK(team.guard(0).expired(0));
  CHECK(team.guard(0).reason() == stop_reason::memory);
}

TEST_CASE("no two threads search alike, and a mode that the user turned off stays off") {
  solve_options options;
  options.deducing.focused = GENERATE(true, false);
  std::vector<std::tuple<bool, bool, std::uint64_t>> seen;
  for (std::uint32_t thread = 0; thread < 24; ++thread) {
    const deducing_options own = role_of(thread, options).deducing;
    CHECK((own.focused || own.stable));
    CHECK((options.deducing.focused || !own.focused));
    const std::tuple way(own.focused, own.stable, own.seed);
    CHECK(std::count(seen.begin(), seen.end(), way) == 0);
    seen.push_back(way);
  }
}

TEST_CASE("several threads give the oracle's answer, with a model or a proof from the core") {
  random_source random(80);
  skeleton store({});
  for (int round = 0; round < rounds; ++round) {
    const variable vars = 60 + random.below(50);
    const cnf formula = round % 2 == 0 ? random_symmetric_formula(random)
                                       : random_formula(random, vars, vars * 45 / 10, 3, 3);
    solve_options options = on_threads(2 + random.below(4));
    options.deducing.period = 1 + random.below(20);
    options.only_deduce = random.below(4) == 0;
    if (random.coin()) options.solo_work = random.below(50'000);
    CAPTURE(round);
    REQUIRE(solve_checked(formula, store, options, ample).result.answer == oracle(formula));
  }
}

TEST_CASE("threads that share a circuit's pieces give the oracle's answer") {
  random_source random(5);
  std::uint64_t pieces = 0;
  for (int round = 0; round < rounds / 2; ++round) {
    CAPTURE(round);
    const cnf formula = random_circuit_miter(random, round % 3 == 0);
    skeleton store({});
    const solved made =
        solve_checked(formula, store, circuit_first(on_threads(2 + round % 2), 0), ample);
    REQUIRE(made.result.answer == oracle(formula));
    pieces += made.counters.circuit.pieces;
  }
  // The brains of the other threads may be first every time, but hardly on this one.
  const cnf hard = multiplier_miter(12, encoding::primes, random);
  skeleton store({});
  const solved made = solve_checked(hard, store, circuit_first(on_threads(2), 0), ample);
  CHECK(made.result.answer == verdict::unsatisfiable);
  CHECK(pieces + made.counters.circuit.pieces > 0);
}

TEST_CASE("what threads prove serves one thread later, under another disguise") {
  const specimen member = GENERATE(values<specimen>({{"php", {11}},
                                                     {"tseitin", {26}},
                                                     {"clique-colour", {8, 5}},
                                                     {"miter", {5}},
                                                     {"random-3sat", {130, 640}}}));
  const std::uint32_t threads = GENERATE(2, 5);
  CAPTURE(member.family, threads);
  const cnf formula = member.make();
  skeleton store({});
  solve_options options = on_threads(threads);
  options.training.train_smallest = true;
  const solved first = solve_checked(formula, store, options, ample);
  REQUIRE(first.result.answer == verdict::unsatisfiable);
  CHECK(first.counters.training.saved > 0);
  CHECK(first.counters.training.rejected_uses == 0);
  CHECK_FALSE(first.result.trace.events.empty());

  random_source random(7);
  const cnf again = generate::disguise(formula, random);
  CHECK(refute(again, store, with_evidence()).laps() == 1);
  CHECK(solve_checked(again, store, options, ample).result.answer == verdict::unsatisfiable);
}

TEST_CASE("a short solve takes the steps of one thread") {
  const cnf formula = specimen{"miter", {5}}.make();
  const auto solve_with = [&](const solve_options& options) {
    skeleton store({});
    return refute(formula, store, options);
  };
  const solve_counters alone = solve_with({});
  solve_options options;
  options.threads.asked = 4;
  const solve_counters together = solve_with(options);
  CHECK(together.laps() == alone.laps());
  CHECK(together.deducing_work == alone.deducing_work);
  CHECK(together.training.saved == alone.training.saved);
  CHECK(together.deducing.taken == 0);
}

TEST_CASE("a lemma that was stored without its derivation is derived again on threads") {
  const cnf formula = specimen{"random-3sat", {170, 780}}.make();
  skeleton store({});
  refute(formula, store);
  solve_options options = on_threads(3);
  // The first turn is the look-up, so no other search can get in before it.
  options.solo_work = 1;
  const solved again = solve_checked(formula, store, options, ample);
  CHECK(again.result.answer == verdict::unsatisfiable);
  CHECK(again.counters.laps() == 1);
  CHECK(again.counters.deducing_work > 0);
}

TEST_CASE("threads that cannot start are an error before the search, and no loss after it") {
  {
    const c_solver solver;
    use_threads(solver, 2);
    const no_more_threads refusal;
    CHECK(solver.solve(endless()) == bjr_error);
    CHECK(bj_get_error(solver) == bje_memout);
    CHECK_THAT(bj_get_error_message(solver), Catch::Contains("cannot start thread 1 of 2"));
  }
  const cnf formula = specimen{"miter", {4}}.make();
  const solve_options options = on_threads(2);
  skeleton store({});
  watchdog guard;
  solve_counters counters;
  portfolio team(formula, options, store, guard, counters);
  REQUIRE(team.run() == verdict::unsatisfiable);

  const no_more_threads refusal;
  bool done = false;
  team.with_spare_thread([&](watchdog&) { done = true; }, [] {});
  CHECK(done);
}

TEST_CASE("counting on threads gives the count of one") {
  const c_solver solver;
  use_threads(solver, 4);
  bj_set_option(solver, "count", "1");
  CHECK(solver.solve(pigeonhole(12)) == bjr_no_satisf);
  random_source random(81);
  const cnf formula = random_formula(random, 14, 30, 3, 3);
  REQUIRE(solver.solve(to_dimacs(formula)) == bjr_yes_satisf);
  CHECK(bj_get_model_count(solver) == std::to_string(count_by_brute_force(formula)));
}

TEST_CASE("the number of threads is checked, and 0 stands for the cores") {
  const c_solver solver;
  CHECK(bj_get_option(solver, "threads") == std::string("1"));
  for (const long bad : {-1L, 1025L, 1L << 32}) {
    CHECK(bj_set_threads(solver, bad) == bje_bad_argument);
  }
  CHECK(bj_get_option(solver, "threads") == std::string("1"));
  REQUIRE(bj_set_threads(solver, 0) == bje_no_error);
  bj_set_option(solver, "solo_work", "0");
  CHECK(solver.solve(pigeonhole(6)) == bjr_no_satisf);
  CHECK(solver.solve("p cnf 0 0\n") == bjr_yes_satisf);
  CHECK(solver.solve("p cnf 1 1\n0\n") == bjr_no_satisf);
}

TEST_CASE("callbacks come on the calling thread, and see warnings and trades as they happen") {
  struct notes {
    std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> strays = 0;
    std::atomic<int> warnings = 0;
    void visit() { strays += std::this_thread::get_id() == caller ? 0 : 1; }
  } seen;
  const scratch_folder root;
  REQUIRE(mkdir((root.path() + "/SKELETON").c_str(), S_IRWXU) == 0);
  write_file(root.path() + "/SKELETON/skeleton.db", std::string(4096, 'x'));
  const c_solver solver(root.path());
  use_threads(solver, 3);
  bj_set_option(solver, "progress_interval", "0");
  // Only there to end a run whose warning does not come.
  bj_set_time_limit(solver, 120);
  const auto on_progress = [](void* data, bj_solver_t s) {
    static_cast<notes*>(data)->visit();
    const bool warned = static_cast<notes*>(data)->warnings > 0;
    return warned && bj_get_counter(s, "deducing_taken") > 100 ? 1 : 0;
  };
  const auto on_message = [](void* data, bj_message_kind_t kind, const char*) {
    static_cast<notes*>(data)->visit();
    static_cast<notes*>(data)->warnings += kind == bjm_warning ? 1 : 0;
  };
  bj_set_progress_callback(solver, on_progress, &seen);
  bj_set_message_callback(solver, on_message, &seen);
  CHECK(solver.solve(endless()) == bjr_unknown_satisf);
  CHECK(bj_get_error(solver) == bje_interrupted);
  CHECK(bj_get_counter(solver, "deducing_offered") >= 50);
  CHECK(seen.warnings == 1);
  CHECK(seen.strays == 0);
}

TEST_CASE("a limit stops all threads with an unknown answer") {
  const c_solver solver;
  use_threads(solver, 4);
  const bool memory = GENERATE(false, true);
  // With a proof the searches grow for as long as they run.
  bj_set_memory_limit(solver, memory ? 1 : 0);
  bj_set_time_limit(solver, memory ? 0 : 0.05);
  bj_set_option(solver, "proof", "1");
  CHECK(solver.solve(endless()) == bjr_unknown_satisf);
  CHECK(bj_get_error(solver) == (memory ? bje_memout : bje_timeout));
}

TEST_CASE("solvers on threads over one root, interrupted at random moments, are never wrong") {
  struct problem {
    std::string path;
    bj_satisf_val_t answer;
  };
  const scratch_folder root;
  std::vector<problem> problems;
  for (std::uint64_t seed = 1; seed <= problems_each; ++seed) {
    const cnf formula = seed % 4 == 0
                            ? specimen{"php", {4 + static_cast<long>(seed) / 2}}.make(seed)
                            : specimen{"random-3sat", {110, 480}}.make(seed);
    const bool satisfiable = seed % 4 != 0 && oracle(formula) == verdict::satisfiable;
    problems.push_back({root.path() + "/" + std::to_string(seed) + ".cnf",
                        satisfiable ? bjr_yes_satisf : bjr_no_satisf});
    write_file(problems.back().path, to_dimacs(formula));
  }

  std::atomic<int> wrong = 0;
  std::atomic<int> cut_short = 0;
  const auto use_solver = [&](std::uint64_t seed) {
    random_source random(seed);
    const c_solver solver(root.path());
    const std::string proof = root.path() + "/proof" + std::to_string(seed);
    bj_set_option(solver, "proof", "1");
    for (const problem& next : problems) {
      bj_satisf_val_t answer = bjr_unknown_satisf;
      // Ever later, so that interrupts meet every stage of a solve on a machine of any speed.
      for (std::uint64_t latest = 50; answer == bjr_unknown_satisf; latest += latest / 2) {
        bj_restart(solver);
        use_threads(solver, 2 + random.below(3));
        const std::jthread interrupter([&, delay = random.below(latest)] {
          std::this_thread::sleep_for(std::chrono::microseconds(delay));
          bj_interrupt(solver);
        });
        answer = bj_solve_file(solver, next.path.c_str());
        cut_short += answer == bjr_unknown_satisf ? 1 : 0;
      }
      wrong += answer == next.answer ? 0 : 1;
      if (answer != bjr_no_satisf) continue;
      // The first try may meet the interrupt that came too late for the solve.
      const bool written = bj_write_proof(solver, proof.c_str(), bjf_json) == bje_no_error ||
                           bj_write_proof(solver, proof.c_str(), bjf_json) == bje_no_error;
      const bool proved =
          written && bj_check_proof(solver, next.path.c_str(), proof.c_str()) == bje_no_error;
      wrong += proved ? 0 : 1;
    }
  };
  {
    std::vector<std::jthread> users;
    for (std::uint64_t seed = 1; seed <= 3; ++seed) users.emplace_back(use_solver, seed);
  }
  CHECK(wrong == 0);
  CHECK(cut_short > 0);
  CHECK(bj_skeleton_verify(c_solver(root.path()), 0) == bje_no_error);
}

}  // namespace
}  // namespace bj::testing
