// Skeletons that the solver itself trained. Hidden cases make those that docs/skeleton.md names.

#include <sys/stat.h>

#include <cstdlib>

#include "library/io/dimacs.h"
#include "library/io/dimacs_writer.h"
#include "library/proof/check_proof.h"
#include "library/search/solve_instance.h"
#include "library/training/finders/clause_shapes.h"
#include "programs/generate/families.h"
#include "tests/skeleton/samples.h"

namespace bj::testing {
namespace {

constexpr long fixture_holes = 8;

std::string fixture_path(std::int64_t format) {
  return BJ_SOURCE_DIR "/tests/upkeep/fixtures/format-" + std::to_string(format) + ".db";
}

/// What a new run on `root` takes to refute a disguise of pigeonhole.
solve_counters solve_pigeonhole(test_root& root, std::uint64_t seed, long holes = fixture_holes) {
  skeleton store(root.options());
  watchdog guard;
  solve_counters counters;
  const cnf formula = generate::make_formula("php", {holes}, {.seed = seed});
  REQUIRE(solve_instance(formula, {}, store, guard, counters).answer == verdict::unsatisfiable);
  return counters;
}

/// Whether the whole formula's key led to the answer, with no other finder or search.
bool recalled(const solve_counters& counters) {
  return counters.laps() == 1 && counters.training.equal.hits == 1 &&
         counters.training.equal.tries == 1 && counters.training.quick_discards == 0;
}

/// Splits the empty clause again and again on new variables, so resolution undoes it.
cnf random_core(random_source& random) {
  std::vector<std::vector<quanton>> clauses(1);
  const variable num_vars = 20 + random.below(100);
  for (variable var = 0; var < num_vars; ++var) {
    std::vector<quanton> positive{quanton(var, false)};
    std::vector<quanton> negative{quanton(var, true)};
    // The first splits take the shortest clauses, so that no unit is left.
    std::vector<quanton>& split = clauses[var < 3 ? var / 2 : random.below(clauses.size())];
    for (const quanton literal : split) {
      const std::uint32_t side = split.size() == 1 ? 0 : random.below(3);
      if (side != 1) positive.push_back(literal);
      if (side != 2) negative.push_back(literal);
    }
    split = std::move(positive);
    clauses.push_back(std::move(negative));
  }
  cnf formula;
  for (const std::vector<quanton>& clause : clauses) formula.add(clause);
  return formula;
}

}  // namespace

TEST_CASE("the fixture of each format opens whole, and answers a new disguise in one lap") {
  for (std::int64_t format = 1; format <= skeleton_format; ++format) {
    test_root root;
    mkdir((root.path + "/SKELETON").c_str(), 0755);
    write_file(root.file(), read_file(fixture_path(format)));
    upkeep_options proving;
    proving.prove = true;
    const upkeep_report report = root.verify(proving);
    CHECK(report.whole());
    CHECK(report["checked"] > 1U);
    CHECK(root.whole_samples(0, 1) == 1);
    INFO("Stored keys no longer match: a change to the canonical form needs a new format version.");
    for (const std::uint64_t seed : {11, 12, 13}) CHECK(recalled(solve_pigeonhole(root, seed)));
    CHECK(root.warnings.empty());
  }
}

TEST_CASE("the first release's lemmas count as unchecked, until an import checks them") {
  test_root root;
  mkdir((root.path + "/SKELETON").c_str(), 0755);
  write_file(root.file(), read_file(fixture_path(1)));
  const upkeep_report before = root.stats();
  CHECK(before["format"] == 1U);
  CHECK(before["unchecked_lemmas"] == before["lemmas"]);

  // A larger pigeonhole rests on them, and storing that converts the file.
  CHECK(solve_pigeonhole(root, 1, fixture_holes + 1).training.finds == 1);
  const upkeep_report after = root.stats();
  CHECK(after["format"] == 2U);
  CHECK(after["lemmas"] > before["lemmas"]);
  CHECK(after["unchecked_lemmas"] == after["lemmas"]);
  CHECK(root.whole_samples(0, 1) == 1);

  watchdog guard;
  test_root trusting;
  upkeep_options options;
  options.trust = true;
  const std::string tree = trusting.path + "/tree";
  REQUIRE(export_skeleton(root.path, tree, guard).whole());
  REQUIRE(import_skeleton(trusting.path, tree, options, guard).whole());
  CHECK(skeleton(trusting.options()).find(sample(0).proved->name)->unchecked_by == "0.1.0");

  REQUIRE(import_skeleton(root.path, tree, {}, guard).whole());
  CHECK(root.stats()["lemmas"] == after["lemmas"]);
  CHECK(root.stats()["unchecked_lemmas"] == 0U);
}

TEST_CASE("the first release's export and JSON proof open whole") {
  const std::string fixtures = BJ_SOURCE_DIR "/tests/upkeep/fixtures/";
  test_root root;
  watchdog guard;
  const upkeep_report report = import_skeleton(root.path, fixtures + "export-1", {}, guard);
  CHECK(report.whole());
  CHECK(report["checked"] == 2U);
  CHECK(recalled(solve_pigeonhole(root, 5, 3)));
  const instance formula = read_dimacs_file(fixtures + "proof-1.cnf", {}, guard);
  CHECK(check_proof_file(formula, fixtures + "proof-1.json", guard).verified);
}

TEST_CASE("a refutation with no record is marked, and one with a record replaces it") {
  test_root root;
  const cnf formula = generate::make_formula("random-3sat", {170, 780}, {});
  solve_options options;
  options.training.find = false;
  for (const std::uint64_t limit : {0, 100}) {
    options.deducing.record_limit = limit;
    skeleton store(root.options());
    watchdog guard;
    solve_counters counters;
    REQUIRE(solve_instance(formula, options, store, guard, counters).answer ==
            verdict::unsatisfiable);
    CHECK(counters.training.unchecked_lemmas == (limit == 0 ? 1 : 0));
    store.flush();
    if (limit > 0) continue;
    CHECK(root.stats()["unchecked_lemmas"] == 1U);
    // It has no derivation, so an import must solve it again.
    CHECK(import_skeleton(root.path, root.path, {}, guard).whole());
    CHECK(root.stats()["unchecked_lemmas"] == 0U);
  }

  test_root other;
  const lemma_ref trusted = sample(0).proved;
  watchdog guard;
  const lemma_ref checked = lemma_maker::by_cases(*trusted, {}, guard);
  for (const lemma_ref& saved : {trusted, checked, trusted}) {
    skeleton(other.options()).save(saved, nullptr);
  }
  CHECK(skeleton(other.options()).find(trusted->name)->checked());
}

TEST_CASE("imported training answers a new disguise in one lap") {
  test_root source;
  test_root target;
  REQUIRE(solve_pigeonhole(source, 1).laps() > 1);
  watchdog guard;
  std::string path = source.path + "/outside";
  SECTION("from an exported tree") { export_skeleton(source.path, path, guard); }
  SECTION("from a 2016 lemma") {
    path = source.path + "/canon.skl";
    write_file(path, to_dimacs(generate::make_formula("php", {fixture_holes}, {.seed = 2})));
  }
  upkeep_options options;
  options.trust = GENERATE(false, true);
  CHECK(import_skeleton(target.path, path, options, guard).whole());
  CHECK((target.stats()["unchecked_lemmas"] > 0U) == options.trust);
  CHECK(recalled(solve_pigeonhole(target, 3)));
  options.prove = true;
  CHECK(target.verify(options).whole());
}

TEST_CASE("a trusted formula is not solved, but one that is plainly satisfiable is refused") {
  test_root root;
  const std::string path = root.path + "/foreign.cnf";
  upkeep_options options;
  options.trust = true;
  options.seconds_per_lemma = 0;
  watchdog guard;
  for (const char* text : {"p cnf 0 0\n", "p cnf 2 2\n1 2 0\n-1 0\n"}) {
    write_file(path, text);
    CHECK_FALSE(import_skeleton(root.path, path, options, guard).whole());
  }
  write_file(path, to_dimacs(generate::make_formula("php", {fixture_holes})));
  for (int times = 0; times < 2; ++times) {
    CHECK(import_skeleton(root.path, path, options, guard)["formulas"] == 1U);
    CHECK(root.count("lemmas") == 1);
    CHECK(root.count("derivations") == 0);
  }
}

TEST_CASE("write the fixture of the current format", "[.][write-fixture]") {
  test_root root;
  solve_pigeonhole(root, 1);
  // The sample has a record of every type, whatever the solver stores.
  root.fill(0, 1);
  root.run_sql(
      "PRAGMA journal_mode = DELETE; PRAGMA page_size = 512; VACUUM; PRAGMA journal_mode = WAL");
  write_file(fixture_path(skeleton_format), read_file(root.file()));
  CHECK((read_file(fixture_path(skeleton_format)) == read_file(root.file())));
}

TEST_CASE("fill the skeleton in BEN_JOSE_ROOT with 100,000 cores", "[.][fill]") {
  const char* root = std::getenv("BEN_JOSE_ROOT");
  REQUIRE(root != nullptr);
  skeleton_options options;
  options.root = root;
  skeleton store(options);
  random_source random(1);
  for (int made = 0; made < 100'000; ++made) {
    const lemma_ref core = lemma_of(random_core(random), random.below(100'000'000));
    store.save(core, nullptr);
    store.index(index_kind::equal, core->name, {core->name, {}});
    store.index(index_kind::guide, sha256(to_hex(core->name)), {core->name, {}});
    store.list_core(core->name, profile_of(core->clauses));
    store.remember(memo_kind::fingerprint, core->name, "1", core->work);
  }
  CHECK(store.flush());
}

}  // namespace bj::testing
