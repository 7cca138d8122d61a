#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "library/formula/lemma.h"

namespace bj {

/// What an index key is the SHA-256 of. The values are part of the format.
enum class index_kind : std::uint8_t {
  /// A canonical formula that holds the lemma.
  equal = 0,
  /// The canonical guide of a formula that holds the lemma.
  guide = 1,
};

/// Where an index key leads. It is only a proposal: the use check decides.
struct index_entry {
  digest lemma_name{};
  /// From the lemma's variables to the literals of the keyed formula. Empty for the identity.
  substitution map;
};

/// What else the skeleton remembers under a key. The values are part of the format.
enum class memo_kind : std::uint8_t {
  /// A model of a canonical formula.
  model = 0,
  /// That a formula with these cheap invariants has been answered.
  fingerprint = 1,
  /// The number of models of a canonical formula.
  count = 2,
};

/// Counts that a formula must reach, each of them, to hold a given core.
using core_profile = std::array<std::uint32_t, 8>;

struct skeleton_options {
  /// The folder that holds SKELETON. Without one, nothing outlives the memory tier.
  std::optional<std::string> root;
  std::size_t memory_bytes = std::size_t{96} << 20;
  bool read_only = false;
  /// Hears of a store that is locked, read-only, full, damaged or of a newer format.
  std::function<void(const std::string&)> warn;
};

/// The lemma database: a bounded memory tier in front of one SQLite file. Trouble with the file
/// gives a warning and a miss, never an exception or a wrong lemma. Threads may share one.
class skeleton {
 public:
  /// Does not touch the disk until something is looked up or flushed.
  explicit skeleton(skeleton_options options);
  skeleton(const skeleton&) = delete;
  skeleton& operator=(const skeleton&) = delete;
  /// Flushes.
  ~skeleton();

  /// Null if it is absent, or does not match its name.
  lemma_ref find(const digest& name);
  /// Null if it was not kept. The lemmas that it uses may be absent.
  derivation_ref find_derivation(const digest& name);
  /// Stores a lemma, and its derivation unless that is null. A derivation replaces the one that
  /// is there. Tells whether the lemma is new.
  bool save(lemma_ref proved, derivation_ref steps);
  /// Counts a use, which protects the lemma from eviction.
  void note_use(const digest& name);

  /// A key may lead to several lemmas. It goes when its lemma does.
  void index(index_kind kind, const digest& key, index_entry entry);
  /// Up to `most` entries. It is called at every training node, and mostly misses.
  std::vector<index_entry> look_up(index_kind kind, const digest& key, std::size_t most);

  /// Offers a saved lemma to the search for cores inside larger formulas.
  void list_core(const digest& name, const core_profile& profile);
  /// Up to `most` listed lemmas whose profile is nowhere above `bound`, those of most work first.
  std::vector<digest> cores_within(const core_profile& bound, std::size_t most);

  /// Replaces what the key held. `work` is what it took to find out.
  void remember(memo_kind kind, const digest& key, std::string value, std::uint64_t work);
  /// Nothing if it is absent or damaged.
  std::optional<std::string> recall(memo_kind kind, const digest& key);

  /// Writes all that is pending in one transaction.
  void flush();

 private:
  struct tiers;
  std::unique_ptr<tiers> tiers_;
};

}  // namespace bj
