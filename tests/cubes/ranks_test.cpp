// Jobs on several ranks, through the C API and a transport between threads.

#include <catch2/catch.hpp>
#include <set>

#include "library/cubes/channel.h"
#include "library/cubes/messages.h"
#include "library/cubes/solve_on_ranks.h"
#include "library/kernel/model_check.h"
#include "programs/generate/disguise.h"
#include "tests/cubes/thread_ranks.h"
#include "tests/support/oracle.h"
#include "tests/support/scratch_folder.h"

using namespace bj;
using namespace bj::testing;

namespace {

using fate = thread_ranks::fate;

/// Sanitizers make a solve many times slower. The one for threads also skips the tests [long].
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool sanitized = true;
#else
constexpr bool sanitized = false;
#endif

cnf generated(const char* family, const std::vector<long>& sizes, std::uint64_t seed = 1) {
  return generate::make_formula(family, sizes, {.seed = seed});
}

/// Unsatisfiable, and some dozens of small cubes.
cnf medium_clauses(std::uint64_t seed = 1) { return generated("random-3sat", {170, 780}, seed); }
std::string medium_formula(std::uint64_t seed = 1) { return to_dimacs(medium_clauses(seed)); }

/// Out of reach, so that only a fault or a limit ends its solve.
std::string endless_formula() { return to_dimacs(generated("random-3sat", {700, 3150})); }

void set(bj_solver_t solver, const char* name, const char* value = "1") {
  REQUIRE(bj_set_option(solver, name, value) == bje_no_error);
}

void use_small_cubes(bj_solver_t solver) { set(solver, "cube_ticks", "100000"); }

double count(bj_solver_t solver, const char* name) { return bj_get_counter(solver, name); }

bool has_model_of(bj_solver_t solver, const cnf& formula) {
  model values(formula.num_vars());
  for (const long literal : up_to_zero(bj_get_assig(solver))) {
    values[quanton::from_dimacs(literal).var()] = literal > 0;
  }
  return satisfies(values, formula);
}

void check_proofs(bj_solver_t solver, const std::string& text) {
  const scratch_folder folder;
  const std::string formula = folder.path() + "/formula.cnf";
  const std::string proof = folder.path() + "/proof";
  write_file(formula, text);
  for (const bj_proof_format_t format : {bjf_json, bjf_binary_drat}) {
    REQUIRE(bj_write_proof(solver, proof.c_str(), format) == bje_no_error);
    const c_solver checker;
    const bj_error_t outcome = bj_check_proof(checker, formula.c_str(), proof.c_str());
    INFO(bj_get_error_message(checker));
    REQUIRE(outcome == bje_no_error);
  }
}

/// Solves, and holds the answer against CaDiCaL's, and its evidence against the formula.
void check_solve(const c_solver& solver, const cnf& formula, bool with_evidence) {
  set(solver, "core", with_evidence ? "1" : "0");
  set(solver, "proof", with_evidence ? "1" : "0");
  const std::string text = to_dimacs(formula);
  const scratch_folder folder;
  const std::string streamed = folder.path() + "/lrat";
  if (with_evidence) bj_stream_proof(solver, streamed.c_str(), bjf_lrat);
  const bj_satisf_val_t answer = solver.solve(text);
  INFO(bj_get_error_message(solver));
  if (answer == bjr_yes_satisf) {
    REQUIRE(has_model_of(solver, formula));
    return;
  }
  REQUIRE(answer == bjr_no_satisf);
  cnf core = with_evidence ? cnf() : formula;
  if (with_evidence) {
    for (const long number : up_to_zero(bj_get_core(solver))) core.add(formula[number - 1]);
    check_proofs(solver, text);
    write_file(folder.path() + "/formula", text);
    REQUIRE(bj_check_proof(c_solver(), (folder.path() + "/formula").c_str(), streamed.c_str()) ==
            bje_no_error);
  }
  REQUIRE(oracle(core) == verdict::unsatisfiable);
}

/// Two formulas, of which a new variable switches on one or the other.
cnf either_of(const cnf& one, const cnf& other) {
  cnf both;
  const quanton selector(0, false);
  variable offset = 1;
  for (const cnf* part : {&one, &other}) {
    for (const clause_view clause : *part) {
      both.push(selector ^ (offset == 1));
      for (const quanton literal : clause) both.push({literal.var() + offset, literal.negative()});
      both.close();
    }
    offset += part->num_vars();
  }
  return both;
}

/// Collects the names of the cubes that are answered, and interrupts the solver after `most`.
struct cube_log {
  explicit cube_log(bj_solver_t watched, std::size_t stop_after = 0)
      : solver(watched), most(stop_after) {
    set(solver, "trace_cubes");
    const auto hear = [](void* data, bj_message_kind_t, const char* text) {
      cube_log& self = *static_cast<cube_log*>(data);
      const std::string line = text;
      if (line.find("answered=1") == std::string::npos) return;
      self.has_model |= line.find("satisfiable=1") != std::string::npos;
      self.names.insert(line.substr(0, line.find(" rank=")));
      if (self.names.size() == self.most) bj_interrupt(self.solver);
    };
    bj_set_message_callback(solver, hear, this);
  }
  cube_log(const cube_log&) = delete;
  cube_log& operator=(const cube_log&) = delete;
  ~cube_log() { bj_set_message_callback(solver, nullptr, nullptr); }

  bj_solver_t solver;
  std::size_t most;
  std::multiset<std::string> names;
  bool has_model = false;
};

/// Lets `change` at each message of that type.
template <class type, class function>
thread_ranks::meddler on_each(function change) {
  return [change](int, int, std::string& bytes) mutable {
    cubes::message read = cubes::from_wire(bytes);
    if (type* const fields = std::get_if<type>(&read)) {
      change(*fields);
      bytes = cubes::to_wire(read);
    }
    return fate::delivered;
  };
}

}  // namespace

TEST_CASE("any number of ranks agrees with CaDiCaL, and its models, cores and proofs hold") {
  const int ranks = GENERATE(1, 2, 4, 8);
  if (sanitized && ranks != 4) return;
  const c_solver solver;
  const thread_ranks group(solver, ranks);
  set(solver, "cube_ticks", "20000");
  double cubes = 0;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    CAPTURE(ranks, seed);
    check_solve(solver, generated("random-3sat", {120, 520}, seed), seed % 2 == 0);
    cubes += count(solver, "cubes_solved");
  }
  CHECK(cubes > 0);
  check_solve(solver, generated("miter", {4}), true);
  check_solve(solver, generated("is-prime", {65521}), true);
  check_solve(solver, generated("is-prime", {251L * 241}), false);
  check_solve(solver, generated("ramsey", {3, 4, 9}), true);
  check_solve(solver, generated("tseitin", {12}), true);
}

TEST_CASE("the model of a cube becomes one of the formula", "[long]") {
  const c_solver solver;
  const thread_ranks alone(solver, 1);
  use_small_cubes(solver);
  set(solver, "walk", "0");
  int from_cubes = 0;
  for (std::uint64_t seed = 1; seed <= 8 && from_cubes < (sanitized ? 1 : 3); ++seed) {
    const cube_log log(solver);
    // Dirt adds gates, which a cube leaves out and its model must make up for.
    check_solve(
        solver,
        generate::make_formula("random-3sat", {200, 830}, {.seed = seed, .dirt_percent = 10}),
        false);
    from_cubes += log.has_model ? 1 : 0;
  }
  CHECK(from_cubes > 0);
}

TEST_CASE("a formula with units, repeats, tautologies and unused variables is cubed as it is") {
  const c_solver solver;
  const thread_ranks group(solver, 2);
  set(solver, "cube_ticks", "1");
  random_source random(5);
  for (int round = 0; round < 12; ++round) {
    cnf formula = random_formula(random, 70, 290 + 4 * round, 3, 3);
    formula.add({quanton(3, true), quanton(3, true)});
    formula.add({quanton(90, false), quanton(90, true)});
    check_solve(solver, formula, true);
  }
}

TEST_CASE("an easy formula is answered without a cube or a message") {
  const c_solver solver;
  const thread_ranks group(solver, 3);
  REQUIRE(solver.solve(pigeonhole(12)) == bjr_no_satisf);
  CHECK(count(solver, "laps") == 11);
  CHECK(count(solver, "cubes_bytes_sent") == 0);
}

TEST_CASE("one rank repeats exactly", "[long]") {
  std::set<double> laps;
  for (int run = 0; run < 2; ++run) {
    const c_solver solver;
    REQUIRE(bj_set_transport(solver, 0, 1, nullptr, nullptr, nullptr) == bje_no_error);
    use_small_cubes(solver);
    REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
    REQUIRE(count(solver, "cubes_solved") > 10);
    laps.insert(count(solver, "laps"));
  }
  CHECK(laps.size() == 1);
}

TEST_CASE("isomorphic cubes are solved once") {
  const int ranks = GENERATE(1, 4);
  const c_solver solver;
  const thread_ranks group(solver, ranks);
  use_small_cubes(solver);
  const cnf part = generated("random-3sat", {150, 700});
  cnf both = either_of(part, part);
  // Either value of the selector makes this clause true or pure, but it hides the halves' symmetry.
  if (GENERATE(false, true)) both.add({quanton(0, false), quanton(1, false), quanton(2, false)});
  const cube_log log(solver);
  check_solve(solver, both, true);
  // On a busy machine, rank 0 may refute the whole formula before other ranks meet a twin.
  if (ranks == 1) CHECK(count(solver, "cubes_equal") > 0);
  CHECK(std::set(log.names.begin(), log.names.end()).size() == log.names.size());
}

TEST_CASE("a stopped job goes on with any number of ranks, and solves no cube again", "[long]") {
  const bool with_proof = GENERATE(false, true);
  const scratch_folder root;
  const std::string formula = medium_formula();
  std::multiset<std::string> solved;
  for (const int ranks : {1, 3}) {
    const c_solver solver(root.path());
    const thread_ranks group(solver, ranks);
    use_small_cubes(solver);
    set(solver, "proof", with_proof ? "1" : "0");
    const cube_log log(solver, ranks == 1 ? 12 : 0);
    // The second run even has another disguise.
    random_source random(ranks);
    const std::string text = to_dimacs(generate::disguise(medium_clauses(), random));
    REQUIRE(solver.solve(text) == (ranks == 1 ? bjr_unknown_satisf : bjr_no_satisf));
    solved.insert(log.names.begin(), log.names.end());
    if (ranks == 1) continue;
    CHECK(count(solver, "cubes_resumed") > 0);
    CHECK(count(solver, "cubes_closed_ppm") == 1e6);
    if (with_proof) check_proofs(solver, text);
  }
  CHECK(std::set(solved.begin(), solved.end()).size() == solved.size());

  const c_solver alone(root.path());
  set(alone, "proof");
  REQUIRE(alone.solve(formula) == bjr_no_satisf);
  CHECK(count(alone, "laps") == 1);
  check_proofs(alone, formula);
  CHECK(bj_skeleton_verify(alone, 1) == bje_no_error);
}

TEST_CASE("cubes that were finished without a proof are solved again for one") {
  const c_solver solver;
  use_small_cubes(solver);
  {
    const thread_ranks alone(solver, 1);
    const cube_log log(solver, 12);
    REQUIRE(solver.solve(medium_formula()) == bjr_unknown_satisf);
  }
  const thread_ranks group(solver, 2);
  set(solver, "proof");
  REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
  check_proofs(solver, medium_formula());
}

TEST_CASE("a finished job's answer outlasts its cubes in a full skeleton", "[long]") {
  const scratch_folder root;
  const c_solver solver(root.path());
  const thread_ranks alone(solver, 1);
  use_small_cubes(solver);
  set(solver, "proof", GENERATE("0", "1"));
  REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
  REQUIRE(count(solver, "cubes_closed_ppm") == 1e6);
  REQUIRE(bj_skeleton_stats(solver) == bje_no_error);
  const auto megabytes = static_cast<double>(bj_get_figure(solver, "used_bytes")) / (1 << 20);
  REQUIRE(bj_skeleton_prune(solver, megabytes / 2, -1) == bje_no_error);
  REQUIRE(bj_get_figure(solver, "lemmas_removed") > 0);
  const c_solver later(root.path());
  REQUIRE(later.solve(medium_formula()) == bjr_no_satisf);
  CHECK(count(later, "laps") == 1);
}

TEST_CASE("no cube is made once the whole formula's search has the answer", "[long]") {
  const c_solver solver;
  set(solver, "only_deduc");
  set(solver, "core");
  REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
  // The head start, which is twice this, then ends while the core is extracted.
  const auto cube_ticks = static_cast<long>(0.51 * count(solver, "deducing_work"));
  set(solver, "cube_ticks", std::to_string(cube_ticks).c_str());
  const thread_ranks alone(solver, 1);
  REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
  REQUIRE(count(solver, "cubes_whole_work") > static_cast<double>(2 * cube_ticks));
  CHECK(count(solver, "cubes_coordination_work") == 0);
}

TEST_CASE("the cube of a rank that is stuck is split for the others") {
  const c_solver solver;
  const auto mute = [](int from, int, std::string&) {
    return from == 1 ? fate::lost : fate::delivered;
  };
  const thread_ranks group(solver, 2, mute);
  use_small_cubes(solver);
  set(solver, "proof");
  REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
  CHECK(count(solver, "cubes_split_again") > 0);
  check_proofs(solver, medium_formula());
}

TEST_CASE("lemmas that training proves on one rank reach the others", "[long]") {
  const bool with_proof = GENERATE(false, true);
  if (sanitized && !with_proof) return;
  const c_solver solver;
  set(solver, "cube_ticks", "1000000");
  set(solver, "proof", with_proof ? "1" : "0");
  std::set<digest> from_one;
  bool relayed = false;
  const auto watch = [&](int from, int to, std::string& bytes) {
    const cubes::message read = cubes::from_wire(bytes);
    const auto* const passed = std::get_if<cubes::lemma_batch>(&read);
    if (passed == nullptr || passed->lemmas.empty()) return fate::delivered;
    const proof_graph::node& first = passed->lemmas.front();
    if (from == 1) from_one.insert(first.proved->name);
    if (to == 2 && from_one.contains(first.proved->name) && with_proof == bool(first.steps)) {
      relayed = true;
      bj_interrupt(solver);
    }
    return fate::delivered;
  };
  thread_ranks group(solver, 3, watch);
  bj_set_time_limit(solver, 100);
  solver.solve(to_dimacs(generated("ramsey", {4, 4, 18})));
  group.close();
  CHECK(relayed);
  CHECK(count(solver, "cubes_lemmas_passed") > 0);
}

TEST_CASE("the tree that training skips on other ranks is counted, however large") {
  const std::string huge(30, '9');
  const c_solver solver;
  use_small_cubes(solver);
  const auto inflate = [&](int, int, std::string& bytes) {
    cubes::message read = cubes::from_wire(bytes);
    if (auto* const report = std::get_if<cubes::cube_report>(&read)) report->skipped_tree = huge;
    bytes = cubes::to_wire(read);
    return fate::delivered;
  };
  const thread_ranks group(solver, 3, inflate);
  REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
  CHECK(count(solver, "skipped_tree") > 9e29);

  cubes::assignment task;
  task.clauses = generated("php", {8});
  skeleton store({});
  watchdog guard;
  CHECK(cubes::solve_cube(task, {}, store, guard).skipped_tree.size() > 3);
}

TEST_CASE("a rank that fails gives an error, and the solver goes on afterwards") {
  struct fault {
    const char* message;
    thread_ranks::meddler meddle;
    const char* timeout = "60";
  };
  const auto damage = [](int sender) {
    return [sender](int from, int, std::string& bytes) {
      if (from == sender && bytes.size() > 80) bytes[bytes.size() / 2] ^= 1;
      return fate::delivered;
    };
  };
  const auto from_the_future = [](int from, int, std::string& bytes) {
    std::string payload(unseal(cubes::wire_key, bytes).value());
    if (from == 1) ++payload.front();
    bytes = seal(cubes::wire_key, payload);
    return fate::delivered;
  };
  const std::vector<fault> faults = {
      {"is damaged", damage(1)},
      {"rank 1 failed: a message between ranks is damaged", damage(0)},
      {"different versions", from_the_future},
      {"rank 0 has 99.0",
       on_each<cubes::assignment>([](auto& task) { task.terms.release = "99.0"; })},
      {"cannot send to rank 1", [](int, int, std::string&) { return fate::refused; }},
      {"rank 1 has stopped answering", [](int, int, std::string&) { return fate::lost; }, "0.05"},
      {"rank 1 failed: there is no option",
       on_each<cubes::assignment>([](auto& task) { task.terms.settings = "unheard_of 1"; })},
      {"rank 1 sent a wrong answer", on_each<cubes::cube_report>([](auto& report) {
         report.answer = verdict::satisfiable;
         report.values.assign(700, true);
       })},
      {"rank 1 sent a wrong answer", on_each<cubes::cube_report>([](auto& report) {
         report.answer = verdict::unsatisfiable;
         report.core.assign(3, true);
       })},
  };
  const c_solver solver;
  use_small_cubes(solver);
  for (const fault& tried : faults) {
    const thread_ranks group(solver, 2, tried.meddle);
    set(solver, "rank_timeout", tried.timeout);
    CHECK(solver.solve(endless_formula()) == bjr_error);
    CHECK(bj_get_error(solver) == bje_rank_failed);
    CHECK_THAT(bj_get_error_message(solver), Catch::Contains(tried.message));
  }
  const thread_ranks group(solver, 2);
  CHECK(solver.solve(medium_formula()) == bjr_no_satisf);
}

TEST_CASE("a limit on any rank makes the answer unknown") {
  const c_solver solver;
  use_small_cubes(solver);
  SECTION("memory") {
    // Only the worker gets the limit, with a cube whose proof grows until it is met.
    const auto run_out = on_each<cubes::assignment>([](cubes::assignment& task) {
      task.terms.settings = "memory_limit 0.01";
      task.terms.want_proof = true;
      task.budget = ticks{1} << 50;
      task.clauses = generated("random-3sat", {700, 3150});
    });
    const thread_ranks group(solver, 2, run_out);
    CHECK(solver.solve(endless_formula()) == bjr_unknown_satisf);
    CHECK(bj_get_error(solver) == bje_memout);
  }
  SECTION("an interrupt of a worker") {
    thread_ranks group(solver, 3);
    bj_interrupt(group.solver_of(2));
    CHECK(solver.solve(endless_formula()) == bjr_unknown_satisf);
    CHECK(bj_get_error(solver) == bje_interrupted);
    group.close();
    CHECK(group.ending_of(1) == bje_no_error);
    CHECK(group.ending_of(2) == bje_interrupted);
  }
}

TEST_CASE("interrupts at random moments lose nothing, and late reports confuse nothing") {
  const c_solver solver;
  const thread_ranks group(solver, 3);
  use_small_cubes(solver);
  set(solver, "proof");
  set(solver, "threads", GENERATE("1", "2"));
  random_source random(3);
  for (int round = 0; round < 10; ++round) {
    std::thread interrupter([&solver, pause = random.below(20'000)] {
      std::this_thread::sleep_for(std::chrono::microseconds(pause));
      bj_interrupt(solver);
    });
    const bj_satisf_val_t answer = solver.solve(medium_formula(1 + round % 2));
    interrupter.join();
    REQUIRE((answer == bjr_unknown_satisf || answer == bjr_no_satisf));
    bj_restart(solver);
  }
  REQUIRE(solver.solve(medium_formula()) == bjr_no_satisf);
  check_proofs(solver, medium_formula());
}

TEST_CASE("a transport that makes no sense is refused") {
  const c_solver solver;
  CHECK(bj_serve(solver) == bje_wrong_state);
  CHECK(bj_set_transport(solver, 0, 2, nullptr, nullptr, nullptr) == bje_bad_argument);
  CHECK(bj_set_transport(solver, 1, 1, nullptr, nullptr, nullptr) == bje_bad_argument);
  CHECK(bj_set_transport(solver, 0, -1, nullptr, nullptr, nullptr) == bje_bad_argument);
  CHECK(bj_set_transport(solver, 0, 1, nullptr, nullptr, nullptr) == bje_no_error);
  CHECK(bj_serve(solver) == bje_wrong_state);
  CHECK(bj_serve(nullptr) == bje_bad_argument);
}
