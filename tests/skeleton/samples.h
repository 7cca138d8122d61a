#pragma once

#include <catch2/catch.hpp>
#include <string>
#include <vector>

#include "library/formula/encoding.h"
#include "library/formula/random.h"
#include "library/kernel/lemma_maker.h"
#include "library/upkeep/upkeep.h"
#include "skeleton/skeleton.h"
#include "skeleton/store_file.h"
#include "tests/support/scratch_folder.h"

// Training that follows from a number, so that any process can tell what a skeleton should hold.

namespace bj::testing {

inline lemma_ref lemma_of(cnf clauses, std::uint64_t work = 1) {
  const digest name = sha256(encode(clauses));
  return lemma_maker::unchecked(
      {name, std::move(clauses), {}, work, "123456789012345678901234567890"});
}

/// x0, x0 -> x1, ..., not xn, under random signs: unit propagation refutes it.
inline cnf chain(std::uint64_t seed, variable length) {
  random_source random(seed);
  cnf clauses;
  quanton last(0, random.coin());
  clauses.add({last});
  for (variable var = 1; var < length; ++var) {
    const quanton next(var, random.coin());
    clauses.add({~last, next});
    last = next;
  }
  clauses.add({~last});
  return clauses;
}

/// Derives the empty clause by one use of `used` under `map`, or by propagation if that is null.
inline derivation_ref one_step(const lemma_ref& used = nullptr, const substitution& map = {}) {
  auto steps = std::make_shared<derivation>();
  steps->steps.close();
  if (used) {
    steps->maps = {map};
    steps->uses = {{0, used->name, {0}}};
  }
  return steps;
}

/// One lemma with a record of every type.
struct sample {
  explicit sample(std::uint32_t number, variable length = 64)
      : proved(lemma_of(chain(number, length), 1000 + number)),
        key(sha256(std::to_string(number))),
        map(identity(length)),
        profile{number, 1, 2, 3, 4, 5, 6, 7},
        memo(std::string(1, '\0') + "model " + std::to_string(number)) {
    random_source(number).shuffle(map);
    map[0] = quanton::truth();
    map[1] = quanton::falsity();
  }

  void save_to(skeleton& store) const {
    store.save(proved, one_step());
    store.index(index_kind::equal, key, {proved->name, map});
    store.list_core(proved->name, profile);
    store.remember(memo_kind::model, key, memo, proved->work);
  }

  static constexpr int parts = 5;
  /// How many of its records `store` returns. It fails the test if one comes back changed.
  int parts_in(skeleton& store) const {
    const lemma_ref found = store.find(proved->name);
    const derivation_ref steps = store.find_derivation(proved->name);
    const std::vector<index_entry> entries = store.look_up(index_kind::equal, key, 2);
    const std::optional<std::string> recalled = store.recall(memo_kind::model, key);
    const bool listed = store.cores_within(profile, 1) == std::vector{proved->name};
    const bool unchanged =
        (!found || (found->clauses == proved->clauses && found->work == proved->work &&
                    found->tree_size == proved->tree_size)) &&
        (!steps || *steps == *one_step()) && recalled.value_or(memo) == memo &&
        (entries.empty() ||
         (entries.size() == 1 && entries[0].lemma_name == proved->name && entries[0].map == map));
    REQUIRE(unchanged);
    return (found != nullptr) + (steps != nullptr) + !entries.empty() + recalled.has_value() +
           listed;
  }

  lemma_ref proved;
  digest key;
  substitution map;
  core_profile profile;
  std::string memo;
};

/// A root of its own, and the warnings of the skeletons opened on it.
struct test_root {
  skeleton_options options() {
    skeleton_options chosen;
    chosen.root = path;
    chosen.warn = [this](const std::string& warning) { warnings.push_back(warning); };
    return chosen;
  }
  std::string file() const { return store_path(path); }

  /// Saves the samples from `first` up to `end`, as one run would.
  void fill(std::uint32_t first, std::uint32_t end) {
    skeleton store(options());
    for (std::uint32_t number = first; number < end; ++number) sample(number).save_to(store);
  }
  /// How many of those a new run finds whole.
  std::uint32_t whole_samples(std::uint32_t first, std::uint32_t end) {
    skeleton store(options());
    std::uint32_t whole = 0;
    for (std::uint32_t number = first; number < end; ++number) {
      whole += sample(number).parts_in(store) == sample::parts ? 1 : 0;
    }
    return whole;
  }
  upkeep_report verify(const upkeep_options& how = {}) const {
    watchdog guard;
    return verify_skeleton(path, how, guard);
  }
  upkeep_report prune(const upkeep_options& how = {}) const {
    watchdog guard;
    return prune_skeleton(path, how, guard);
  }
  upkeep_report stats() const {
    watchdog guard;
    return skeleton_stats(path, guard);
  }
  std::uint64_t count(const char* figure) const { return stats()[figure].value(); }
  /// Changes the file behind the skeleton's back.
  void run_sql(const std::string& script) const {
    sql::connection database(file(), "mode=rwc");
    database.checkpoint_on_close(true);
    database.run(script);
  }
  bool warned_once_of(const std::string& words) const {
    return warnings.size() == 1 && warnings[0].find(words) != std::string::npos;
  }

  scratch_folder folder;
  std::string path = folder.path();
  std::vector<std::string> warnings;
};

}  // namespace bj::testing
