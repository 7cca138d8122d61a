// The sink for the brain's steps: proof files that are written during the search, the record that
// spills, and clauses that engines hand over.

#include <sys/resource.h>

#include <catch2/catch.hpp>
#include <deque>
#include <numeric>

#include "library/kernel/lemma_maker.h"
#include "library/training/pigeonhole_proof.h"
#include "tests/brain/search_checks.h"
#include "tests/circuit/circuit_formulas.h"
#include "tests/proof/proof_files.h"
#include "tests/support/rounds.h"
#include "tests/training/solving.h"

namespace bj::testing {
namespace {

/// A DRAT and an LRAT file for one formula.
class both_streams {
 public:
  both_streams(const cnf& clauses, bool binary)
      : formula_{clauses, std::vector<long>(clauses.num_vars()), clauses.num_vars()} {
    std::iota(formula_.names.begin(), formula_.names.end(), 1);
    for (const bool hints : {false, true}) {
      pointers_.push_back(&streams_.emplace_back(folder_.path(hints ? "lrat" : "drat"), formula_,
                                                 clausal_format{hints, binary}, guard_));
    }
  }

  std::span<proof_stream* const> all() const { return pointers_; }

  void require_verified(const std::optional<proof_graph>& rest = {}) {
    for (proof_stream& stream : streams_) {
      if (!stream.closed()) stream.derive(rest.value(), guard_);
      stream.commit();
    }
    for (const char* name : {"drat", "lrat"}) {
      const check_result result = check_proof_file(formula_, folder_.path(name), guard_);
      INFO(name << ": " << result.message);
      REQUIRE(result.verified);
    }
  }

 private:
  proof_folder folder_;
  instance formula_;
  watchdog guard_;
  std::deque<proof_stream> streams_;
  std::vector<proof_stream*> pointers_;
};

TEST_CASE("every step of every technique streams as DRAT and LRAT, also from brains that share") {
  random_source random(1);
  int refuted = 0;
  for (int round = 0; round < scaled(700); ++round) {
    CAPTURE(round);
    cnf formula = mixed_formula(random);
    for (const clause_view odd : random_formula(random, formula.num_vars(), 3, 1, 5))
      formula.add(odd);
    both_streams files(formula, random.coin());
    proof_log log({}, files.all());
    watchdog guard;
    clause_exchange exchange(1 + random.below(3));
    std::deque<deducing_search> searches;
    for (std::uint32_t thread = 0; thread < exchange.size(); ++thread) {
      deducing_options options = hurried(random);
      for (const deducing_switch& technique : deducing_switches) {
        options.*technique.member = random.below(5) != 0;
      }
      searches.emplace_back(options, guard, &log).add(formula);
      if (exchange.size() > 1) searches.back().join(exchange, thread);
    }
    verdict answer = verdict::unknown;
    while (answer == verdict::unknown) {
      answer = searches[random.below(searches.size())].solve(1 + random.below(400));
    }
    if (answer == verdict::satisfiable) continue;
    files.require_verified();
    ++refuted;
  }
  CHECK(refuted > scaled(250));
}

TEST_CASE("a stream takes training's proof after the brain's steps, on any number of threads") {
  const specimen member = GENERATE(values<specimen>(
      {{"php", {9}}, {"tseitin", {24}}, {"clique-colour", {8, 5}}, {"miter", {5}}}));
  const std::uint32_t threads = GENERATE(1, 3);
  CAPTURE(member.family, threads);
  skeleton store({});
  for (const std::uint64_t seed : {1, 2}) {
    const cnf formula = member.make(seed);
    both_streams files(formula, seed == 2);
    solve_options options;
    options.streams = files.all();
    options.threads.asked = threads;
    options.solo_work = 0;
    const solved made = solve_checked(formula, store, options, 20'000'000'000);
    REQUIRE(made.result.answer == verdict::unsatisfiable);
    files.require_verified(made.result.proof);
  }
}

TEST_CASE(
    "sweeping, pieces and a restarted brain stream as DRAT and LRAT, on any number of threads") {
  random_source random(2);
  int refuted = 0;
  for (int round = 0; round < circuit_rounds / 3; ++round) {
    CAPTURE(round);
    const cnf formula = random_circuit_miter(random, round % 4 == 0);
    both_streams files(formula, random.coin());
    solve_options options = circuit_first({}, random.below(3));
    options.circuit.sweep = round % 5 != 0;
    options.streams = files.all();
    options.threads.asked = 1 + round % 3;
    options.solo_work = 0;
    skeleton store({});
    const solved made = solve_checked(formula, store, options);
    REQUIRE(made.result.answer == oracle(formula));
    if (made.result.answer == verdict::satisfiable) continue;
    files.require_verified();
    ++refuted;
  }
  CHECK(refuted > circuit_rounds / 10);
}

TEST_CASE("a long refutation whose steps were not stored is streamed anew, not held in memory") {
  const cnf formula = specimen{"random-3sat", {120, 600}}.make();
  const ticks work = GENERATE(as<ticks>(), 1'000, most_lemma_work);
  skeleton store({});
  solve_options options;
  options.training.train_smallest = options.training.only_streams = true;
  watchdog guard;
  solve_counters counters;
  worker(formula, options, store, guard, counters)
      .keeper()
      .keep(from_deduction({}, formula.size(), 1), work);

  both_streams files(formula, false);
  options.streams = files.all();
  const solved made = solve_checked(formula, store, options, 20'000'000'000);
  REQUIRE(made.result.answer == verdict::unsatisfiable);
  CHECK(made.result.proof.has_value() == (work < most_lemma_work));
  files.require_verified(made.result.proof);
}

TEST_CASE("a record that spills gives the core that one in memory does, up to its limits") {
  const cnf formula = specimen{"random-3sat", {210, 950}}.make();
  const auto core_with = [&](const deducing_options& options) {
    watchdog guard;
    deducing_search search(options, guard);
    search.add(formula);
    REQUIRE(search.solve() == verdict::unsatisfiable);
    const std::optional<refutation> found = search.refuted(formula, 100, guard);
    if (found) CHECK_FALSE(found->steps.has_value());
    return found ? found->core : std::vector<clause_index>();
  };
  const std::vector<clause_index> core = core_with({.track = tracking::full});
  REQUIRE_FALSE(core.empty());
  deducing_options options{.track = tracking::bounded, .may_spill = true, .record_memory = 0};
  CHECK(core_with(options) == core);

  SECTION("past its cap") { options.record_limit = 1; }
  SECTION("with no disk") { options.may_spill = false; }
  rlimit usual{};
  REQUIRE(::getrlimit(RLIMIT_FSIZE, &usual) == 0);
  rlimit tight = usual;
  SECTION("on a disk that fills up") { tight.rlim_cur = 600'000; }
  REQUIRE(::setrlimit(RLIMIT_FSIZE, &tight) == 0);
  const bool given_up = core_with(options).empty();
  // A proof needs the record, so then the rest stays in memory.
  options.track = tracking::full;
  const bool kept = core_with(options) == core;
  ::setrlimit(RLIMIT_FSIZE, &usual);
  CHECK(given_up);
  CHECK(kept);
}

// Two pigeonholes, each switched on by a variable, and one of those is on. The brain alone would
// take hours.
constexpr std::uint32_t guarded_holes = 14;
constexpr variable seats_each = guarded_holes * (guarded_holes + 1);
quanton switch_of(variable part) { return {2 * seats_each + part, false}; }

substitution seats_of(variable part) {
  substitution map;
  for (variable var = 0; var < seats_each; ++var) map.emplace_back(part * seats_each + var, false);
  return map;
}

/// Rules out one switch in each turn, after a false claim, and never answers by itself.
class switching_engine final : public engine {
 public:
  explicit switching_engine(training_context& context) : context_(context) {}

  std::optional<terms> bid() const override {
    return part_ < 2 ? std::optional(terms{.sure = part_ == 0, .granted = 500'000, .share = 40})
                     : std::nullopt;
  }

  report run(ticks /*slice*/) override {
    const proposal use{context_.lemmas.implicit(guarded_holes), seats_of(part_)};
    const quanton ruled_out = ~switch_of(part_++);
    context_.guard.poll(2'000'000);
    return {.derived = {{{~ruled_out}, use}, {{ruled_out, ruled_out}, use}}};
  }

 private:
  training_context& context_;
  variable part_ = 0;
};

TEST_CASE("clauses that an engine hands to the brain leave cores, proofs and lemmas whole") {
  cnf formula = formula_of({{1, 2, 3, 4}});
  for (const variable part : {0, 1}) {
    const substitution map = seats_of(part);
    for (const clause_view each : pigeonhole_formula(guarded_holes)) {
      if (each.size() > 2) formula.push(~switch_of(part));
      formula.add(compose({each.begin(), each.end()}, map));
    }
  }
  formula.add({switch_of(0), switch_of(1)});
  const std::array engines{engine_row{[](const engine_setting& setting) -> std::unique_ptr<engine> {
                                        if (setting.options.only_deduce) return nullptr;
                                        return std::make_unique<switching_engine>(setting.context);
                                      },
                                      &solve_counters::training_work}};
  both_streams files(formula, false);
  solve_options options = with_evidence();
  options.engines = engines;
  options.streams = files.all();
  options.deducing.eliminate = options.deducing.substitute = false;
  options.threads.asked = GENERATE(1, 3);
  options.solo_work = 0;
  skeleton store({});
  const solved made = solve_checked(formula, store, options, 20'000'000'000);
  REQUIRE(made.result.answer == verdict::unsatisfiable);
  CHECK(made.counters.deducing.imported >= 2);
  CHECK(made.counters.training.rejected_uses >= 1);
  CHECK(made.result.core.size() == formula.size() - 1);
  CHECK(made.counters.training.saved == 1);
  CHECK(made.counters.training.unchecked_lemmas == 0);
  files.require_verified();
}

}  // namespace
}  // namespace bj::testing
