// Hosts that fork, and hosts that keep many solvers.

#include <fcntl.h>
#include <ipasir.h>

#include <atomic>
#include <deque>
#include <thread>

#include "library/formula/random.h"
#include "tests/api/c_solver.h"
#include "tests/skeleton/processes.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {
namespace {

/// A refutable formula of its own for each number.
std::string lesson(std::uint32_t number) {
  return to_dimacs(generate::make_formula("random-3sat", {20, 200}, {.seed = number + 1}));
}

/// False on a wrong answer or any warning.
bool train(const c_solver& solver, std::uint32_t number) {
  bool warned = false;
  const auto listen = [](void* flag, bj_message_kind_t, const char*) {
    *static_cast<bool*>(flag) = true;
  };
  bj_set_message_callback(solver, listen, &warned);
  bj_set_option(solver, "train_smallest", "1");
  // Looking for each earlier lesson in each new one would take most of the time.
  bj_set_option(solver, "embedded_finder", "0");
  const bool refuted = solver.solve(lesson(number)) == bjr_no_satisf;
  bj_set_message_callback(solver, nullptr, nullptr);
  return refuted && !warned;
}

bool knows(const std::string& root, std::uint32_t number) {
  const c_solver pupil(root);
  bj_set_option(pupil, "read_only", "1");
  return pupil.solve(lesson(number)) == bjr_no_satisf && bj_get_counter(pupil, "laps") == 1 &&
         bj_get_counter(pupil, "finds") == 1;
}

bool verifies(const std::string& root) {
  return bj_skeleton_verify(c_solver(root), 0) == bje_no_error;
}

struct pipe_ends {
  pipe_ends() { REQUIRE(pipe2(ends.data(), O_CLOEXEC) == 0); }
  pipe_ends(const pipe_ends&) = delete;
  pipe_ends& operator=(const pipe_ends&) = delete;
  ~pipe_ends() {
    for (const int end : ends) close(end);
  }
  void send(std::uint32_t number) const {
    if (write(ends[1], &number, sizeof number) < 0) _exit(1);
  }
  /// Nothing once no process can send any more.
  std::optional<std::uint32_t> receive() const {
    std::uint32_t number = 0;
    return read(ends[0], &number, sizeof number) > 0 ? std::optional(number) : std::nullopt;
  }
  void stop_sending() { close(std::exchange(ends[1], -1)); }

  std::array<int, 2> ends{};
};

/// Processes that descend from one, each of which obeys its own pipe. An order is answered as it
/// begins, so the solves of several overlap, and a kill may come in the middle of one.
class family {
 public:
  enum order : std::uint8_t { solve, spawn, spawn_in_solve, release, run_program, leave, murder };
  static constexpr std::uint32_t failure = ~0U;
  static constexpr std::uint32_t most_members = 12;

  explicit family(std::string root) : root_(std::move(root)) {
    first_ = start_child([this]() -> bool {
      // So that no process stays a zombie.
      signal(SIGCHLD, SIG_IGN);
      answers_.send(getpid());
      serve();
    });
    living_.emplace_back(0, answers_.receive().value());
  }

  bool extinct() const { return living_.empty(); }
  void give(order what, random_source& random, std::uint32_t number) {
    const auto chosen = living_.begin() + random.below(living_.size());
    const auto [member, process] = *chosen;
    if (what == murder) {
      std::this_thread::sleep_for(std::chrono::microseconds(random.below(1500)));
      kill(process, SIGKILL);
    } else {
      for (const std::uint32_t word : {std::uint32_t{what}, number, members_}) {
        orders_[member].send(word);
      }
      const std::uint32_t answering = answers_.receive().value();
      if (what == spawn || what == spawn_in_solve) living_.emplace_back(members_++, answering);
    }
    if (what >= run_program) std::erase(living_, std::pair(member, process));
  }

  /// Waits for all to end, and returns the lessons of the solves that finished.
  std::vector<std::uint32_t> end(random_source& random) {
    while (!extinct()) give(random.coin() ? leave : murder, random, 0);
    finished_.stop_sending();
    std::vector<std::uint32_t> lessons;
    while (const auto number = finished_.receive()) lessons.push_back(*number);
    status_of(first_);
    return lessons;
  }

 private:
  [[noreturn]] void serve() {
    for (;;) {
      const pipe_ends& own = orders_[self_];
      const auto what = static_cast<order>(own.receive().value());
      const std::uint32_t number = own.receive().value();
      child_ = own.receive().value();
      if (what != spawn && what != spawn_in_solve) answers_.send(getpid());
      if (what == solve || what == spawn_in_solve) do_solve(number, what == spawn_in_solve);
      if (what == spawn || (what == spawn_in_solve && child_ != 0)) do_spawn();
      if (what == release || what == leave) solver_.reset();
      if (what == run_program) execlp("true", "true", nullptr);
      if (what >= run_program) _exit(0);
    }
  }

  void do_spawn() {
    const std::uint32_t child = std::exchange(child_, 0);
    if (fork() != 0) return;
    self_ = child;
    answers_.send(getpid());
  }

  /// After a fork in a callback, both processes finish the solve.
  void do_solve(std::uint32_t number, bool forks) {
    const c_solver& solver = solver_ ? *solver_ : solver_.emplace(root_);
    const auto fork_once = [](void* self, bj_solver_t) {
      if (static_cast<family*>(self)->child_ != 0) static_cast<family*>(self)->do_spawn();
      return 0;
    };
    bj_set_option(solver, "progress_interval", "0");
    bj_set_progress_callback(solver, forks ? +fork_once : nullptr, this);
    finished_.send(train(solver, number) ? number : failure);
  }

  std::string root_;
  std::array<pipe_ends, most_members> orders_;
  pipe_ends answers_;
  pipe_ends finished_;
  pid_t first_ = 0;
  std::uint32_t members_ = 1;
  std::vector<std::pair<std::uint32_t, pid_t>> living_;
  // In a member.
  std::uint32_t self_ = 0;
  std::uint32_t child_ = 0;
  std::optional<c_solver> solver_;
};

int refute_by_ipasir(void* solver, long holes, int offset) {
  const int selector = offset + 1;
  for (const clause_view clause : generate::make_formula("php", {holes}, {.plain = true})) {
    for (const quanton literal : clause) {
      const int name = selector + 1 + static_cast<int>(literal.var());
      ipasir_add(solver, literal.negative() ? -name : name);
    }
    if (clause.size() > 2) ipasir_add(solver, -selector);
    ipasir_add(solver, 0);
  }
  ipasir_assume(solver, selector);
  return ipasir_solve(solver);
}

}  // namespace

TEST_CASE("200 rounds of forking, training, releasing and killing lose no finished solve") {
  const scratch_folder root;
  random_source random(1);
  constexpr std::array orders = {family::solve,   family::solve,          family::solve,
                                 family::solve,   family::spawn,          family::spawn,
                                 family::release, family::spawn_in_solve, family::run_program,
                                 family::leave,   family::murder};
  std::vector<std::uint32_t> finished;
  std::uint32_t next_lesson = 0;
  for (int round = 0; round < 200; ++round) {
    family processes(root.path());
    for (std::uint32_t step = 1; step < family::most_members && !processes.extinct(); ++step) {
      processes.give(orders[random.below(orders.size())], random, next_lesson++);
    }
    for (const std::uint32_t number : processes.end(random)) finished.push_back(number);
  }
  CHECK(verifies(root.path()));
  CHECK(finished.size() > 300);
  for (const std::uint32_t number : finished) {
    REQUIRE(number != family::failure);
    REQUIRE(knows(root.path(), number));
  }
  CHECK_FALSE(knows(root.path(), next_lesson));
}

TEST_CASE("a child trains while a thread of its parent is in the middle of doing so") {
  const scratch_folder root;
  std::atomic<bool> enough = false;
  std::atomic<std::uint32_t> taught = 0;
  bool thread_is_well = true;
  std::thread busy([&] {
    for (; !enough; ++taught) thread_is_well &= train(c_solver(root.path()), 1000 + taught);
  });
  while (taught == 0) std::this_thread::yield();
#ifdef __SANITIZE_ADDRESS__
  // Its allocator may be left locked by a fork.
  enough = true;
  busy.join();
#endif
  constexpr std::uint32_t children = 60;
  for (std::uint32_t number = 0; number < children; ++number) {
    CHECK(status_of(start_child([&] {
            alarm(60);
            return train(c_solver(root.path()), number);
          })) == 0);
  }
  enough = true;
  if (busy.joinable()) busy.join();
  CHECK(thread_is_well);
  CHECK(verifies(root.path()));
  for (std::uint32_t number = 0; number < children; ++number) REQUIRE(knows(root.path(), number));
  for (std::uint32_t at = 0; at < taught; ++at) REQUIRE(knows(root.path(), 1000 + at));
}

TEST_CASE("an inherited IPASIR solver trains on after its parent has released its own copy") {
  const scratch_folder root;
  setenv("BEN_JOSE_ROOT", root.path().c_str(), 1);
  void* solver = ipasir_init();
  CHECK(refute_by_ipasir(solver, 12, 0) == 20);
  const helper_process child([solver] {
    const int answer = refute_by_ipasir(solver, 14, 10'000);
    ipasir_release(solver);
    return answer;
  });
  ipasir_release(solver);
  solver = ipasir_init();
  unsetenv("BEN_JOSE_ROOT");
  CHECK(refute_by_ipasir(solver, 30, 0) == 20);
  ipasir_release(solver);
  const c_solver inspector(root.path());
  REQUIRE(bj_skeleton_verify(inspector, 0) == bje_no_error);
  const long lemmas = bj_get_figure(inspector, "lemmas");
  CHECK(lemmas >= 28);
  CHECK(child.ask() == 20);
  CHECK(bj_skeleton_verify(inspector, 0) == bje_no_error);
  CHECK(bj_get_figure(inspector, "lemmas") >= lemmas);
}

TEST_CASE("a child that is forked in a callback leaves the parent's proof and record alone") {
  const scratch_folder root;
  const std::string formula = root.path() + "/f.cnf";
  const std::string proof = root.path() + "/proof";
  write_file(formula, to_dimacs(generate::make_formula("random-3sat", {210, 950})));
  write_file(proof, "an older one");
  const c_solver solver(root.path());
  for (const char* const on : {"only_deduc", "core"}) bj_set_option(solver, on, "1");
  bj_set_option(solver, "progress_interval", "0");
  bj_stream_proof(solver, proof.c_str(), bjf_lrat);
  pid_t child = -1;
  const auto fork_late = [](void* place, bj_solver_t running) {
    pid_t& forked = *static_cast<pid_t*>(place);
    if (forked < 0 && bj_get_counter(running, "laps") > 12'000) forked = fork();
    return 0;
  };
  bj_set_progress_callback(solver, fork_late, &child);
  const bj_satisf_val_t answer = bj_solve_file(solver, formula.c_str());
  if (child == 0) _exit(bj_get_error(solver) == bje_file_cannot_write ? 0 : 1);
  REQUIRE(child > 0);
  CHECK(status_of(child) == 0);
  CHECK(answer == bjr_no_satisf);
  CHECK(bj_check_proof(solver, formula.c_str(), proof.c_str()) == bje_no_error);
}

TEST_CASE("idle solvers hold no descriptors") {
  const scratch_folder root;
  const auto next_descriptors = [] { return pipe_ends().ends; };
  const std::array<int, 2> before = next_descriptors();
  std::deque<c_solver> solvers;
  for (std::uint32_t number = 0; number < 20; ++number) {
    REQUIRE(train(solvers.emplace_back(root.path()), number));
  }
  CHECK(next_descriptors() == before);
}

}  // namespace bj::testing
