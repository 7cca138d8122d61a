#include "skeleton/skeleton.h"

#include <algorithm>
#include <atomic>
#include <thread>

#include "skeleton/packing.h"
#include "skeleton/records.h"
#include "tests/skeleton/samples.h"
#include "tests/support/oracle.h"

namespace bj::testing {

TEST_CASE("what is saved is found at once, and by a later run if there is a root") {
  test_root root;
  const bool on_disk = GENERATE(false, true);
  {
    skeleton store(on_disk ? root.options() : skeleton_options());
    CHECK(sample(1).parts_in(store) == 0);
    sample(1).save_to(store);
    CHECK(sample(1).parts_in(store) == sample::parts);
    CHECK(store.flush());
    CHECK(sample(1).parts_in(store) == sample::parts);
    CHECK(store.look_up(index_kind::guide, sample(1).key, 1).empty());
    CHECK_FALSE(store.recall(memo_kind::count, sample(1).key));
  }
  CHECK(root.whole_samples(1, 2) == (on_disk ? 1 : 0));
  CHECK(root.warnings.empty());
}

TEST_CASE("a run that saves nothing makes no file") {
  test_root root;
  CHECK(root.whole_samples(0, 3) == 0);
  CHECK_FALSE(exists(root.path + "/SKELETON"));
}

TEST_CASE("a root may have any name, and is made if it is missing") {
  test_root root;
  root.path += "/a b/?mode=ro#%41'\"/é";
  root.fill(0, 1);
  CHECK(exists(root.path + "/SKELETON/skeleton.db"));
  CHECK(root.whole_samples(0, 1) == 1);
}

TEST_CASE("callers share one object for a lemma, and only its first save is new") {
  test_root root;
  root.fill(0, 1);
  skeleton store(root.options());
  const sample fresh(1);
  CHECK(store.save(fresh.proved, nullptr));
  CHECK_FALSE(store.save(sample(1).proved, nullptr));
  CHECK(store.find(fresh.proved->name) == fresh.proved);
  const lemma_ref read = store.find(sample(0).proved->name);
  CHECK_FALSE(store.save(sample(0).proved, nullptr));
  CHECK(store.find(read->name) == read);
}

TEST_CASE("a running solver sees what another saves, also if it started before the file") {
  test_root root;
  skeleton early(root.options());
  for (std::uint32_t number = 0; number < 2; ++number) {
    CHECK(sample(number).parts_in(early) == 0);
    root.fill(number, number + 1);
    CHECK(sample(number).parts_in(early) == sample::parts);
  }
}

TEST_CASE("the memory tier drops what was used longest ago, and the disk makes up for it") {
  test_root root;
  const bool on_disk = GENERATE(false, true);
  skeleton_options options = on_disk ? root.options() : skeleton_options();
  options.memory_bytes = 64 << 10;
  skeleton store(options);
  constexpr std::uint32_t samples = 200;
  for (std::uint32_t number = 0; number < samples; ++number) {
    sample(number).save_to(store);
    REQUIRE(sample(0).parts_in(store) == sample::parts);
  }
  CHECK(sample(samples - 1).parts_in(store) == sample::parts);
  CHECK(sample(1).parts_in(store) == (on_disk ? sample::parts : 0));
  // Nothing has called flush().
  CHECK(root.whole_samples(0, samples / 2) == (on_disk ? samples / 2 : 0));
}

TEST_CASE("a key leads to each of its lemmas once, and only by maps that are in range") {
  test_root root;
  const digest key = sha256("key");
  const auto add = [&](skeleton& store, std::uint32_t seed, const substitution& map) {
    const lemma_ref proved = lemma_of(chain(seed, 20));
    store.save(proved, nullptr);
    store.index(index_kind::guide, key, {proved->name, map});
  };
  {
    skeleton first(root.options());
    add(first, 1, {});
    add(first, 2, identity(20));
  }
  skeleton store(root.options());
  add(store, 2, substitution(20, quanton(29, true)));
  add(store, 3, identity(19));
  store.index(index_kind::guide, key, {sha256("never saved"), {}});
  CHECK(store.look_up(index_kind::guide, key, 9).size() == 2);
  CHECK(store.look_up(index_kind::guide, key, 1).size() == 1);
  store.flush();
  CHECK(store.look_up(index_kind::guide, key, 9, 30).size() == 2);
  CHECK(store.look_up(index_kind::guide, key, 9, 29).size() == 1);
  CHECK(store.look_up(index_kind::guide, key, 9, 19).empty());
}

TEST_CASE("the cores within a bound are those that a plain scan finds, by work and by age") {
  test_root root;
  random_source random(1);
  const auto random_profile = [&](std::uint32_t least) {
    core_profile profile{};
    for (std::uint32_t& count : profile) count = least + random.below(8 - least);
    return profile;
  };
  std::vector<listed_core> cores;
  std::optional<skeleton> store;
  for (std::uint32_t number = 0; number < 400; ++number) {
    // The last hundred are in memory, and the others on disk.
    if (number % 100 == 0) store.emplace(root.options());
    const lemma_ref proved = lemma_of(chain(number, 40), 1000 - number);
    cores.push_back({proved->name, proved->work, random_profile(0)});
    store->save(proved, nullptr);
    store->list_core(proved->name, cores.back().profile);
  }
  for (std::size_t most = 0; most < 60; ++most) {
    const core_profile bound = random_profile(4);
    // The cores were listed in falling order of work, so the newest is the last.
    std::vector<digest> fitting;
    for (const listed_core& core : cores) {
      if (std::equal(bound.begin(), bound.end(), core.profile.begin(), std::greater_equal())) {
        fitting.push_back(core.name);
      }
    }
    std::vector<digest> expected;
    for (std::size_t place = 0; place < most && !fitting.empty(); ++place) {
      const bool by_age = place % 2 == 1 && place / 2 < most / 4;
      const auto next = by_age ? fitting.end() - 1 : fitting.begin();
      expected.push_back(*next);
      fitting.erase(next);
    }
    REQUIRE((store->cores_within(bound, most) == expected));
  }
}

TEST_CASE("a lemma with groups stays in memory, and nothing on disk refers to it") {
  test_root root;
  lemma_statement grouped = *sample(0).proved;
  grouped.at_most_one.add({quanton(0, false), quanton(1, false)});
  grouped.name = sha256(encode(grouped.clauses) + encode(grouped.at_most_one));
  const auto shared = lemma_maker::unchecked(grouped);
  skeleton store(root.options());
  store.save(shared, one_step());
  store.index(index_kind::equal, grouped.name, {grouped.name, {}});
  store.list_core(grouped.name, {});
  store.save(sample(1).proved, one_step(shared, identity(64)));
  store.flush();
  CHECK(store.find(grouped.name) == shared);
  CHECK(root.count("lemmas") == 1);
  CHECK(root.count("derivations") == 0);
  CHECK(root.verify().whole());
}

TEST_CASE("threads share a skeleton and lose nothing") {
  test_root root;
  constexpr std::uint32_t each = 50;
  std::atomic<int> new_saves = 0;
  {
    skeleton store(root.options());
    std::vector<std::jthread> threads;
    threads.reserve(4);
    for (std::uint32_t thread = 0; thread < 4; ++thread) {
      threads.emplace_back([&, thread] {
        for (std::uint32_t number = 0; number < each; ++number) {
          new_saves += store.save(sample(number).proved, nullptr) ? 1 : 0;
          store.note_use(sample(number).proved->name);
          sample(thread * each + number).save_to(store);
          if (number % 10 == 0) store.flush();
        }
      });
    }
  }
  CHECK(new_saves == each);
  CHECK(root.count("uses") == std::uint64_t{4} * each);
  CHECK(root.whole_samples(0, 4 * each) == 4 * each);
}

namespace {

constexpr variable derivation_vars = 9;

derivation random_derivation(random_source& random) {
  derivation steps;
  steps.steps = random_formula(random, derivation_vars, 1 + random.below(8), 0, 3);
  for (int made = 0; made < 3; ++made) {
    substitution map = identity(derivation_vars);
    random.shuffle(map);
    map[0] = quanton::truth() ^ random.coin();
    steps.maps.push_back(map);
  }
  const bool with_deletions = random.coin();
  for (clause_index step = 0; step < steps.steps.size(); ++step) {
    if (with_deletions) steps.last_needed.push_back(random.below(steps.steps.size()));
    if (random.coin()) continue;
    const digest used = sha256(std::to_string(random.below(3)));
    steps.uses.push_back({step, used, {random.below(3), random.below(3)}});
  }
  return steps;
}

/// Follows every position in `steps` with at(), which throws where a solver would read wild memory.
void follow_positions(const derivation& steps) {
  const substitution variables = identity(derivation_vars);
  const std::vector<int> positions(steps.steps.size());
  for (const quanton literal : steps.steps.literals()) std::ignore = variables.at(literal.var());
  for (const clause_index last : steps.last_needed) std::ignore = positions.at(last);
  if (!steps.last_needed.empty()) std::ignore = steps.last_needed.at(positions.size() - 1);
  for (const derivation::use& use : steps.uses) {
    std::ignore = positions.at(use.step);
    for (quanton literal : steps.maps.at(use.chain.at(0))) {
      for (std::size_t link = 1; link < use.chain.size(); ++link) {
        const substitution& map = steps.maps.at(use.chain[link]);
        if (!literal.constant()) literal = map.at(literal.var());
      }
      if (!literal.constant()) std::ignore = variables.at(literal.var());
    }
  }
}

}  // namespace

TEST_CASE("a derivation survives encoding, and a changed one is refused or in range") {
  random_source random(1);
  const digest name = sha256("lemma");
  int accepted = 0;
  for (int round = 0; round < 5000; ++round) {
    const derivation steps = random_derivation(random);
    std::string record = encode_derivation(name, steps);
    const derivation_ref decoded = decode_derivation(name, derivation_vars, record);
    REQUIRE((decoded && *decoded == steps));
    REQUIRE_FALSE(decode_derivation(sha256("another"), derivation_vars, record));

    std::string payload(unseal(derivation_key(name), record).value());
    const std::uint32_t position = random.below(payload.size());
    record[position] = static_cast<char>(record[position] ^ (1 << random.below(8)));
    payload[position] = record[position];
    REQUIRE_FALSE(decode_derivation(name, derivation_vars, record));
    // A new checksum lets the change through to the decoder.
    if (const auto changed =
            decode_derivation(name, derivation_vars, seal(derivation_key(name), payload))) {
      REQUIRE_NOTHROW(follow_positions(*changed));
      ++accepted;
    }
  }
  CHECK(accepted > 0);
}

TEST_CASE("large records are compressed, and a damaged one never comes back as another lemma") {
  random_source random(1);
  std::string noise;
  while (noise.size() < 10'000) noise += static_cast<char>(random.next());
  for (const std::string& bytes : {std::string(), noise, std::string(5'000'000, 'x')}) {
    CHECK((unpack(pack(bytes)) == bytes));
  }
  const lemma_ref proved = lemma_of(chain(1, 3000));
  const std::string packed = encode_clauses(*proved);
  CHECK(packed.size() < encode(proved->clauses).size() / 2);
  REQUIRE(decode_lemma(proved->name, encode_facts(*proved), packed));
  for (std::size_t position = 0; position < packed.size(); ++position) {
    std::string changed = packed;
    changed[position] = static_cast<char>(changed[position] ^ (1 + random.below(255)));
    const lemma_ref decoded = decode_lemma(proved->name, encode_facts(*proved), changed);
    REQUIRE((!decoded || decoded->clauses == proved->clauses));
    REQUIRE_FALSE(unpack(packed.substr(0, position / 2) + packed.back()));
  }
}

TEST_CASE("a derivation whose map is too short for the lemma that it uses is not returned") {
  test_root root;
  const variable length = GENERATE(63, 64);
  root.fill(0, 1);
  skeleton(root.options()).save(sample(1).proved, one_step(sample(0).proved, identity(length)));
  const derivation_ref steps = skeleton(root.options()).find_derivation(sample(1).proved->name);
  CHECK((steps != nullptr) == (length == 64));
  CHECK(root.verify().whole() == (length == 64));
}

}  // namespace bj::testing
