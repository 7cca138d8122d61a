// The faults that users of other SAT libraries report. Those of reading are in tests/formula, those
// of packaging in tests/install, and those that need a process of their own in tests/programs.

#include <fcntl.h>

#include <array>
#include <atomic>
#include <catch2/catch.hpp>
#include <csignal>
#include <thread>

#include "tests/api/c_solver.h"
#include "tests/support/oracle.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {
namespace {

/// Random 3-SAT at the threshold, far beyond any solver.
std::string endless_formula(variable variables = 2000) {
  random_source random(1);
  return to_dimacs(random_formula(random, variables, variables * 43 / 10, 3, 3));
}

/// What `action` writes to standard output and standard error.
template <class function>
std::string printed_by(function action) {
  const scratch_folder folder;
  const std::string path = folder.path() + "/printed";
  std::fflush(nullptr);
  const std::array saved = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
  const int file = open(path.c_str(), O_WRONLY | O_CREAT, S_IRWXU);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(file, stream);
  action();
  std::fflush(nullptr);
  dup2(saved[0], STDOUT_FILENO);
  dup2(saved[1], STDERR_FILENO);
  for (const int descriptor : {saved[0], saved[1], file}) close(descriptor);
  return read_file(path);
}

void count_warnings(void* count, bj_message_kind_t kind, const char* /*text*/) {
  *static_cast<int*>(count) += kind == bjm_warning ? 1 : 0;
}

}  // namespace

TEST_CASE("a null solver gives an error value from every kind of call") {
  CHECK(bj_solver_is_null(bj_solver_create(nullptr)));
  CHECK(bj_solve_file(nullptr, "a.cnf") == bjr_error);
  CHECK(bj_solve_data(nullptr, 0, "") == bjr_error);
  CHECK(bj_solve_assuming(nullptr, 0, nullptr) == bjr_error);
  CHECK(bj_add_clause(nullptr, 0, nullptr) == bje_bad_argument);
  CHECK(bj_get_num_vars(nullptr) == -1);
  CHECK(bj_get_failed(nullptr) == nullptr);
  CHECK(bj_get_result(nullptr) == bjr_error);
  CHECK(bj_get_assig(nullptr) == nullptr);
  CHECK(bj_get_result_string(nullptr) == nullptr);
  CHECK(bj_get_result_titles_string(nullptr) == nullptr);
  CHECK(bj_get_param_char(nullptr, bjp_only_deduc) == 0);
  CHECK(bj_set_option(nullptr, "core", "1") == bje_bad_argument);
  CHECK(bj_skeleton_stats(nullptr) == bje_bad_argument);
  CHECK(printed_by([] {
          bj_print_paths(nullptr);
          bj_init_output(nullptr);
          bj_interrupt(nullptr);
          bj_restart(nullptr);
          bj_solver_release(nullptr);
        }).empty());
}

TEST_CASE("misuse is an error value, and leaves no earlier answer behind") {
  const c_solver solver;
  REQUIRE(solver.solve("p cnf 1 1\n1 0\n") == bjr_yes_satisf);
  CHECK(bj_solve_file(solver, nullptr) == bjr_error);
  CHECK(bj_get_assig(solver) == nullptr);
  CHECK(bj_solve_data(solver, -1, "p cnf 0 0") == bjr_error);
  CHECK(bj_solve_data(solver, 9, nullptr) == bjr_error);
  CHECK(bj_solve_literals(solver, 1, 1, 2, nullptr) == bjr_error);
  CHECK(bj_solve_descriptor(solver, -1, nullptr) == bjr_error);
  CHECK(bj_set_option(solver, nullptr, nullptr) == bje_bad_argument);
  CHECK(bj_write_core(solver, "/dev/null") == bje_wrong_state);
  CHECK(bj_write_report(solver, "/dev/null") == bje_wrong_state);
  CHECK(bj_check_proof(solver, nullptr, nullptr) == bje_bad_argument);
  CHECK(bj_skeleton_verify(solver, 0) == bje_invalid_root_directory);
  CHECK(bj_option_name(-1) == nullptr);
  CHECK(solver.solve("p cnf 0 0\n") == bjr_yes_satisf);
}

TEST_CASE("a callback may read the running solver, but not change it") {
  const c_solver solver;
  bj_set_option(solver, "progress_interval", "0");
  const auto meddle = [](void* /*data*/, bj_solver_t s) {
    if (bj_get_counter(s, "laps") == 0) return 0;
    CHECK(bj_solve_data(s, 9, "p cnf 0 0") == bjr_error);
    CHECK(bj_set_option(s, "core", "1") == bje_wrong_state);
    bj_restart(s);
    return 1;
  };
  bj_set_progress_callback(solver, meddle, nullptr);
  CHECK(solver.solve(endless_formula()) == bjr_unknown_satisf);
  CHECK(bj_get_error(solver) == bje_interrupted);
  CHECK(bj_get_output(solver).bjo_num_vars == 2000);
}

TEST_CASE("no exception crosses the C boundary") {
  const c_solver solver;
  bj_set_option(solver, "progress_interval", "0");
  bj_set_progress_callback(
      solver, [](void* /*data*/, bj_solver_t /*s*/) -> int { throw 7; }, nullptr);
  CHECK(solver.solve(endless_formula()) == bjr_error);
  CHECK(bj_get_error(solver) == bje_internal_ex);
  bj_set_progress_callback(
      solver, [](void* /*data*/, bj_solver_t /*s*/) -> int { throw std::bad_alloc(); }, nullptr);
  CHECK(solver.solve(endless_formula()) == bjr_error);
  CHECK(bj_get_error(solver) == bje_memout);
  bj_set_progress_callback(solver, nullptr, nullptr);
  CHECK(solver.solve(pigeonhole(4)) == bjr_no_satisf);
}

TEST_CASE("the library is silent, and a useless root costs a warning but no answer") {
  int warnings = 0;
  bj_satisf_val_t answer = bjr_error;
  CHECK(printed_by([&] {
          const c_solver unheard("/dev/null/root");
          unheard.solve(pigeonhole(7));
          unheard.solve("p cnf 1 1\nx");
          const c_solver heard("/dev/null/root");
          bj_set_message_callback(heard, count_warnings, &warnings);
          bj_set_option(heard, "train_smallest", "1");
          answer = heard.solve(pigeonhole(7));
        }).empty());
  CHECK(answer == bjr_no_satisf);
  CHECK(warnings > 0);
  CHECK_THAT(printed_by([] { bj_print_paths(c_solver("/some/./root/")); }),
             Catch::StartsWith("ROOT_DIR=/some/root\n"));
}

TEST_CASE("the library leaves signals alone, during a solve and after it") {
  static constexpr auto handlers = [] {
    std::vector<void (*)(int)> all;
    for (int number = 1; number < SIGRTMIN; ++number) {
      struct sigaction action {};
      sigaction(number, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  std::vector<void (*)(int)> seen;
  const scratch_folder folder;
  const c_solver solver(folder.path());
  bj_set_option(solver, "progress_interval", "0");
  const auto look = [](void* data, bj_solver_t /*s*/) {
    *static_cast<std::vector<void (*)(int)>*>(data) = handlers();
    return 0;
  };
  bj_set_progress_callback(solver, look, &seen);
  bj_set_param_char(solver, bjp_write_proofs, 1);
  REQUIRE(solver.solve(pigeonhole(6)) == bjr_no_satisf);
  CHECK((seen == before));
  CHECK((handlers() == before));
}

TEST_CASE("solvers in parallel threads take the steps that each takes alone") {
  const auto run = [](std::uint64_t seed) {
    const c_solver solver;
    random_source random(seed);
    std::vector<double> steps;
    for (const std::string& text :
         {pigeonhole(7, seed), to_dimacs(random_formula(random, 120, 520, 3, 3))}) {
      steps.push_back(solver.solve(text));
      steps.push_back(bj_get_output(solver).bjo_num_laps);
    }
    return steps;
  };
  std::array<std::vector<double>, 4> together;
  {
    std::vector<std::jthread> threads;
    threads.reserve(together.size());
    for (std::size_t seed = 0; seed < together.size(); ++seed) {
      threads.emplace_back([&, seed] { together[seed] = run(seed); });
    }
  }
  for (std::size_t seed = 0; seed < together.size(); ++seed) CHECK(together[seed] == run(seed));
}

TEST_CASE("a time limit ends every kind of work with an unknown answer") {
  const auto [name, value] = GENERATE(table<const char*, const char*>(
      {{"only_deduc", "0"}, {"only_deduc", "1"}, {"count", "1"}, {"procedure", "triples"}}));
  CAPTURE(name, value);
  const c_solver solver;
  bj_set_option(solver, name, value);
  const bool triples = std::string_view(value) == "triples";
  for (const double seconds : {1e-9, 0.003, 0.03}) {
    bj_set_time_limit(solver, seconds);
    CHECK(solver.solve(endless_formula(triples ? 250 : 2000)) == bjr_unknown_satisf);
    CHECK(bj_get_output(solver).bjo_error == bje_timeout);
  }
}

TEST_CASE("a time limit ends the wait for a silent pipe") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  const c_solver solver;
  bj_set_time_limit(solver, 0.01);
  CHECK(bj_solve_descriptor(solver, ends[0], "pipe") == bjr_unknown_satisf);
  for (const int end : ends) close(end);
}

TEST_CASE("an interrupt from another thread stops one solve, even if it comes first") {
  const c_solver solver;
  bj_interrupt(solver);
  CHECK(solver.solve(endless_formula()) == bjr_unknown_satisf);

  std::atomic<bool> running = false;
  const auto announce = [](void* flag, bj_solver_t /*s*/) {
    static_cast<std::atomic<bool>*>(flag)->store(true);
    return 0;
  };
  bj_set_option(solver, "progress_interval", "0.01");
  bj_set_progress_callback(solver, announce, &running);
  std::jthread other([&] {
    while (!running) std::this_thread::yield();
    bj_interrupt(solver);
  });
  CHECK(solver.solve(endless_formula()) == bjr_unknown_satisf);
  CHECK(bj_get_output(solver).bjo_error == bje_interrupted);
  other.join();
  CHECK(solver.solve(pigeonhole(4)) == bjr_no_satisf);
}

TEST_CASE("the lemmas proved before an interrupt are on disk after it") {
  const scratch_folder folder;
  const c_solver solver(folder.path());
  bj_set_option(solver, "progress_interval", "0");
  const auto stop_once_saved = [](void* /*data*/, bj_solver_t s) {
    return bj_get_counter(s, "saved") > 0 ? 1 : 0;
  };
  bj_set_progress_callback(solver, stop_once_saved, nullptr);
  REQUIRE(solver.solve(pigeonhole(25)) == bjr_unknown_satisf);
  const c_solver reader(folder.path());
  REQUIRE(bj_skeleton_verify(reader, 0) == bje_no_error);
  CHECK(static_cast<double>(bj_get_figure(reader, "lemmas")) == bj_get_counter(solver, "saved"));
}

TEST_CASE("training on a symmetric formula refutes none of its satisfiable near misses") {
  const c_solver solver;
  bj_set_option(solver, "train_smallest", "1");
  const cnf trained = generate::make_formula("php", {5});
  REQUIRE(solver.solve(to_dimacs(trained)) == bjr_no_satisf);
  // Pigeonhole is minimally unsatisfiable.
  for (clause_index dropped = 0; dropped < trained.size(); ++dropped) {
    cnf near_miss;
    for (clause_index index = 0; index < trained.size(); ++index) {
      if (index != dropped) near_miss.add(trained[index]);
    }
    REQUIRE(solver.solve(to_dimacs(near_miss)) == bjr_yes_satisf);
  }
}

TEST_CASE("memory follows the variables used, not the largest number") {
  const c_solver solver;
  bj_set_memory_limit(solver, 50);
  REQUIRE(solver.solve("p cnf 2000000000 2\n2000000000 0\n-7 0\n%\n0\n") == bjr_yes_satisf);
  CHECK(up_to_zero(bj_get_assig(solver)) == std::vector<long>{-7, 2'000'000'000});
  CHECK(bj_get_value(solver, 1'000'000'000) == -1'000'000'000);
}

}  // namespace bj::testing
