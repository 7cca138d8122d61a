#include "library/upkeep/upkeep.h"

#include <sys/stat.h>

#include "library/io/dimacs_writer.h"
#include "programs/generate/families.h"
#include "skeleton/lock_wait.h"
#include "skeleton/store_error.h"
#include "skeleton/trimming.h"
#include "tests/skeleton/processes.h"
#include "tests/skeleton/samples.h"
#include "tests/support/oracle.h"

namespace bj::testing {
namespace {

upkeep_report import_into(const test_root& root, const std::string& path,
                          const upkeep_options& options = {}) {
  watchdog guard;
  return import_skeleton(root.path, path, options, guard);
}

std::string exported(const test_root& root) {
  watchdog guard;
  export_skeleton(root.path, root.path + "/tree", guard);
  return root.path + "/tree";
}

std::string place_of(const std::string& tree, const lemma_ref& proved) {
  const std::string hex = to_hex(proved->name);
  return tree + "/CNF/" + hex.substr(0, 2) + "/" + hex;
}

upkeep_options changed(const std::function<void(upkeep_options&)>& change) {
  upkeep_options options;
  change(options);
  return options;
}
upkeep_options trusting() {
  return changed([](upkeep_options& options) { options.trust = true; });
}
upkeep_options proving() {
  return changed([](upkeep_options& options) { options.prove = true; });
}
upkeep_options capped_at(std::uint64_t bytes) {
  return changed([&](upkeep_options& options) { options.size_cap = bytes; });
}

bool has_fault(const upkeep_report& report, const std::string& words) {
  return report.faults.size() == 1 && report.faults[0].find(words) != std::string::npos;
}

/// `formula` with one more clause, or without its first.
cnf with_clause(cnf formula, quanton literal) {
  formula.add({literal});
  return formula;
}
cnf without_first(const cnf& formula) {
  cnf rest(formula.num_vars());
  for (clause_index index = 1; index < formula.size(); ++index) rest.add(formula[index]);
  return rest;
}

}  // namespace

TEST_CASE("stats counts what was saved, and a root with no skeleton is an empty one") {
  test_root root;
  CHECK(root.count("lemmas") == 0);
  CHECK(root.verify().whole());
  CHECK(root.prune()["lemmas"] == 0U);
  CHECK(import_into(test_root(), exported(root)).whole());
  CHECK_FALSE(exists(root.file()));
  root.fill(0, 7);
  for (const char* figure : {"lemmas", "derivations", "index_entries", "cores", "models"}) {
    CHECK(root.count(figure) == 7);
  }
  CHECK(root.count("disk_bytes") == read_file(root.file()).size());
  root.path += "/mistyped";
  CHECK_THROWS_AS(root.verify(), store_error);
  CHECK_THROWS_AS(root.prune(), store_error);
}

TEST_CASE("verify notices a broken reference, and prune leaves a whole skeleton") {
  test_root root;
  root.fill(0, 3);
  skeleton(root.options()).save(sample(3).proved, one_step(sample(0).proved, identity(64)));
  const std::string first = "x'" + to_hex(sample(0).proved->name) + "'";
  root.run_sql(GENERATE_COPY("DELETE FROM lemmas WHERE name = " + first,
                             "UPDATE lemmas SET clauses = x'00' WHERE name = " + first,
                             "DELETE FROM usage WHERE key = " + first,
                             "UPDATE derivations SET cited = " + first + " WHERE name = " + first,
                             "UPDATE entries SET kind = 1 WHERE name = " + first,
                             "UPDATE cores SET work = 5 WHERE name = " + first,
                             "DELETE FROM memos WHERE key = x'" + to_hex(sample(0).key) + "'"));
  CHECK_FALSE(root.verify().whole());
  CHECK(root.prune()["damaged_removed"] > 0U);
  CHECK(root.verify().whole());
  CHECK(root.whole_samples(1, 3) == 2);
}

TEST_CASE("an export and an import keep all of the training") {
  test_root source;
  test_root target;
  source.fill(0, 20);
  const lemma_ref pigeons = lemma_of(generate::make_formula("php", {4}));
  // Propagation does not refute it, so its derivation checks only through the use.
  const lemma_ref user = lemma_of(with_clause(pigeons->clauses, quanton(29, false)));
  const derivation_ref steps = one_step(pigeons, identity(20));
  {
    skeleton store(source.options());
    store.save(pigeons, nullptr);
    store.save(user, steps);
    store.note_use(user->name, 5);
    store.remember(memo_kind::fingerprint, user->name, "", 1);
    store.remember(memo_kind::count, user->name, "42", 1);
  }
  const bool trust = GENERATE(false, true);
  const int route = GENERATE(0, 1, 2);
  const std::string backup = source.path + "/backup";
  write_file(backup, read_file(source.file()));
  const std::string path = route == 0 ? exported(source) : route == 1 ? source.path : backup;
  const upkeep_report report = import_into(target, path, trust ? trusting() : upkeep_options());
  CHECK(report.whole());
  CHECK(report["checked"] == (trust ? 0U : 21U));
  CHECK(report["reproved"] == (trust ? 0U : 1U));
  CHECK(import_into(target, path)["already_known"] == 22U);
  CHECK(target.count("uses") == 5);
  CHECK(target.whole_samples(0, 20) == 20);
  CHECK(target.verify(proving())["checked"] == 21U);
  skeleton store(target.options());
  CHECK((*store.find_derivation(user->name) == *steps));
  CHECK(store.recall(memo_kind::fingerprint, user->name) == "");
  CHECK(store.recall(memo_kind::count, user->name).has_value() == trust);
}

TEST_CASE("a satisfiable formula gets in only on trust, whatever its derivation claims") {
  test_root source;
  test_root target;
  const lemma_ref pigeons = lemma_of(generate::make_formula("php", {3}));
  const lemma_ref liar = lemma_of(without_first(pigeons->clauses));
  const lemma_ref accomplice = lemma_of(with_clause(liar->clauses, quanton(12, false)));
  REQUIRE(oracle(accomplice->clauses) == verdict::satisfiable);
  {
    skeleton store(source.options());
    for (const lemma_ref& claim : {pigeons, liar}) store.save(claim, nullptr);
    store.save(accomplice, one_step(liar, identity(12)));
    SECTION("none") {}
    SECTION("propagation") { store.save(liar, one_step()); }
    SECTION("a true lemma") { store.save(liar, one_step(pigeons, identity(12))); }
    SECTION("itself") { store.save(liar, one_step(liar, identity(12))); }
    SECTION("its user") { store.save(liar, one_step(accomplice, substitution(13, quanton()))); }
  }
  CHECK(source.verify().whole());
  CHECK(source.verify(proving())["faults"] == 2U);
  for (const std::string& path : {source.file(), exported(source)}) {
    CHECK(import_into(target, path)["faults"] == 2U);
    CHECK(target.count("lemmas") == 1);
  }
  CHECK(import_into(target, source.file(), trusting())["trusted"] == 2U);
}

TEST_CASE("a lemma that is not refuted in time is refused, and an interrupt stops an import") {
  test_root source;
  test_root target;
  random_source random(1);
  skeleton(source.options()).save(lemma_of(random_formula(random, 600, 3300, 3, 3)), nullptr);
  const auto hasty = changed([](upkeep_options& options) { options.seconds_per_lemma = 0.01; });
  CHECK(has_fault(import_into(target, source.path, hasty), "not refuted in the time"));
  int questions = 0;
  watchdog guard([&] { return ++questions > 3 ? stop_reason::interrupt : stop_reason::none; });
  CHECK_THROWS_AS(import_skeleton(target.path, source.path, {}, guard), stopped);
  CHECK(target.count("lemmas") == 0);
}

TEST_CASE("a bad file of an exported tree is named, and the rest comes in") {
  test_root source;
  test_root target;
  source.fill(0, 3);
  const std::string tree = exported(source);
  const std::string place = place_of(tree, sample(0).proved);
  CHECK(read_file(place + ".cnf") == to_dimacs(sample(0).proved->clauses));
  const auto [extension, text, words] = GENERATE(table<std::string, std::string, std::string>(
      {{".cnf", to_dimacs(without_first(chain(0, 64))), "does not match its name"},
       {".cnf", "p cnf 2 2\n1 x", ".cnf:2:3: "},
       {".notes", "ben-jose-skeleton 2\n", "newer format"},
       {".notes", "ben-jose-skeleton 1\nderivation 00\n", "damaged"}}));
  write_file(place + extension, text);
  CHECK(has_fault(import_into(target, tree, trusting()), words));
  CHECK(target.whole_samples(1, 3) == 2);
  CHECK(target.count("lemmas") == (words == "damaged" ? 3 : 2));
  CHECK(target.verify().whole());
}

TEST_CASE("whatever happens to an exported file, the skeleton that imports it is whole") {
  test_root source;
  test_root target;
  source.fill(0, 1);
  const std::string tree = exported(source);
  const std::string key = to_hex(sample(0).key);
  const std::vector<std::string> paths{place_of(tree, sample(0).proved) + ".cnf",
                                       place_of(tree, sample(0).proved) + ".notes",
                                       tree + "/MEMO/" + key.substr(0, 2) + "/" + key + "-0.memo"};
  random_source random(1);
  int refusals = 0;
  for (int round = 0; round < 150; ++round) {
    const std::string& path = paths[round % paths.size()];
    const std::string whole = read_file(path);
    std::string text = whole;
    text[random.below(text.size())] = "09 \n-fx\xFF"[random.below(8)];
    if (round % 4 == 0) text.resize(random.below(text.size()));
    write_file(path, text);
    refusals += import_into(target, tree).whole() ? 0 : 1;
    write_file(path, whole);
  }
  CHECK(refusals > 75);
  CHECK(target.count("lemmas") == 1);
  CHECK(target.verify(proving()).whole());
}

TEST_CASE("a claim with a billion variables that do not occur is refused") {
  test_root source;
  cnf huge(1'000'000'000);
  huge.close();
  skeleton(source.options()).save(lemma_of(huge), one_step());
  CHECK(has_fault(import_into(test_root(), exported(source)), "too many variables"));
}

TEST_CASE("a 2016 skeleton is imported and left as it is") {
  test_root root;
  const cnf pigeons = generate::make_formula("php", {6});
  std::string folder = root.path;
  for (const char* part : {"/SKELETON", "/CNF", "/a", "/b"}) mkdir((folder += part).c_str(), 0755);
  write_file(folder + "/canon.skl", to_dimacs(pigeons));
  write_file(folder + "/guide.skl", "not a lemma");
  write_file(root.path + "/SKELETON/CNF/canon.skl", to_dimacs(without_first(pigeons)));
  write_file(root.path + "/work.cnf", "no part of the skeleton");
  const upkeep_report report = import_into(root, root.path);
  CHECK(report["formulas"] == 1U);
  CHECK(has_fault(report, "CNF/canon.skl is satisfiable"));
  CHECK(read_file(folder + "/canon.skl") == to_dimacs(pigeons));
  CHECK(root.verify(proving()).whole());
}

TEST_CASE("an import saves what damaged pages have left") {
  test_root source;
  test_root target;
  source.fill(0, 300);
  std::string bytes = read_file(source.file());
  const std::size_t page = static_cast<std::uint8_t>(bytes[16]) * std::size_t{256};
  bytes.replace(bytes.find(encode(sample(7).proved->clauses)) / page * page, page, page, 'x');
  write_file(source.file(), bytes);
  CHECK_FALSE(source.verify().whole());
  CHECK_THROWS_WITH(source.prune(), Catch::Contains("damaged"));
  CHECK_FALSE(import_into(target, source.path).whole());
  CHECK(target.whole_samples(0, 300) > 200);
  CHECK(target.verify().whole());
}

TEST_CASE("a command that cannot do its job says why") {
  test_root root;
  test_root empty;
  CHECK_THROWS_WITH(import_into(root, empty.path + "/no"), Catch::Contains("does not exist"));
  CHECK_THROWS_WITH(import_into(root, empty.path), Catch::Contains("holds no skeleton"));
  CHECK_FALSE(exists(root.file()));
  root.fill(0, 1);
  write_file(root.path + "/tree", "a file in the way");
  CHECK_THROWS_AS(exported(root), store_error);
}

TEST_CASE("the size cap holds, and evicts by work, uses, recency and size") {
  test_root root;
  constexpr std::uint64_t cap = 400 << 10;
  root.prune(capped_at(cap));
  const auto plain = [](std::uint64_t seed) { return lemma_of(chain(seed, 300), 1000); };
  const lemma_ref hard = lemma_of(chain(1, 300), 5000);
  const lemma_ref small = lemma_of(chain(2, 30), 1000);
  const lemma_ref used = plain(3);
  const lemma_ref stale = lemma_of(chain(4, 300), 5000);
  const lemma_ref large = lemma_of(chain(5, 1000), 2000);
  const lemma_ref easy = lemma_of(chain(6, 300), 200);
  const lemma_ref cited = lemma_of(chain(7, 300), 1);
  {
    skeleton store(root.options());
    for (const lemma_ref& one : {small, used, stale, large, easy, cited}) store.save(one, nullptr);
    store.save(hard, one_step(cited, identity(300)));
    store.note_use(used->name, 4);
  }
  root.run_sql("UPDATE usage SET last_used = last_used - 86400 * 1000 WHERE key = x'" +
               to_hex(stale->name) + "'");
  skeleton filler(root.options());
  for (std::uint64_t seed = 100; seed < 1000; ++seed) {
    filler.save(plain(seed), one_step());
    if (seed % 25 != 0) continue;
    REQUIRE(filler.flush());
    REQUIRE(root.count("used_bytes") <= cap);
  }
  CHECK(root.count("used_bytes") > cap / 2);
  skeleton store(root.options());
  for (const lemma_ref& kept : {hard, small, used, cited}) CHECK(store.find(kept->name));
  for (const lemma_ref& gone : {stale, large, easy}) CHECK_FALSE(store.find(gone->name));
  CHECK(store.find_derivation(hard->name));
  CHECK(root.verify().whole());
}

TEST_CASE("eviction in a solve can stop after any step, and takes little more than it must") {
  test_root root;
  constexpr std::uint32_t samples = 1500;
  {
    skeleton store(root.options());
    for (std::uint32_t number = 0; number < samples; ++number) {
      const sample made(number);
      made.save_to(store);
      store.save(made.proved, one_step(sample(number / 2).proved, identity(64)));
    }
  }
  const std::uint64_t cap = root.count("used_bytes") - 1;
  const auto file = store_file::open(root.file(), store_access::existing);
  for (int allowed = 0; file->used_bytes() > cap; allowed += 1 + allowed / 2) {
    int questions = 0;
    trim_to_cap(*file, cap, {}, [&](ticks) { return ++questions > allowed; });
    REQUIRE(root.verify().whole());
    if (allowed == 0) REQUIRE(root.count("lemmas") == samples);
  }
  CHECK(root.count("lemmas") + root.count("models") > 2 * samples * 2 / 3);
}

TEST_CASE("an interrupt ends a command's wait for a lock") {
  test_root root;
  root.fill(0, 1);
  const guest holder(root.file(), "BEGIN IMMEDIATE");
  watchdog guard([&] {
    return guard.spent() > ticks_per_lock_wait ? stop_reason::interrupt : stop_reason::none;
  });
  CHECK_THROWS_AS(prune_skeleton(root.path, {}, guard), stopped);
}

TEST_CASE("a lemma that uses one too large for the cap stays, without its derivation") {
  test_root root;
  random_source random(1);
  const lemma_ref large = lemma_of(random_formula(random, 10'000, 100'000, 3, 3));
  {
    skeleton store(root.options());
    store.save(large, nullptr);
    store.save(sample(1).proved, one_step(large, substitution(10'000, quanton::truth())));
    sample(2).save_to(store);
  }
  const upkeep_report report = root.prune(capped_at(400 << 10));
  CHECK(report["lemmas_removed"] == 1U);
  CHECK(read_file(root.file()).size() <= 400 << 10);
  CHECK(root.count("derivations") == 1);
  CHECK(root.whole_samples(2, 3) == 1);
  CHECK(root.verify().whole());
}

TEST_CASE("a damaged size cap evicts nothing") {
  test_root root;
  root.fill(0, 3);
  root.run_sql("UPDATE settings SET record = x'01' || substr(record, -8)");
  root.fill(3, 4);
  CHECK(root.warned_once_of("size cap"));
  CHECK(has_fault(root.verify(), "size cap"));
  CHECK_THROWS_AS(root.prune(), store_error);
  CHECK(root.prune(capped_at(0))["lemmas"] == 4U);
  CHECK(root.verify().whole());
}

TEST_CASE("prune evicts what has gone unused, but not what a kept derivation uses") {
  test_root root;
  root.fill(0, 4);
  skeleton(root.options()).save(sample(0).proved, one_step(sample(1).proved, identity(64)));
  root.run_sql("UPDATE usage SET last_used = last_used - 86400 * 10");
  skeleton(root.options()).note_use(sample(0).proved->name);
  skeleton(root.options()).recall(memo_kind::model, sample(3).key);
  const auto after = [](double days) {
    return changed([&](upkeep_options& options) { options.unused_days = days; });
  };
  CHECK(root.prune(after(11))["lemmas"] == 4U);
  CHECK(root.prune(after(9))["lemmas"] == 2U);
  CHECK(root.count("models") == 1);
  CHECK(skeleton(root.options()).find_derivation(sample(0).proved->name));
  CHECK(root.verify().whole());
}

}  // namespace bj::testing
