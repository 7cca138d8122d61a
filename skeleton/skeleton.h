#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "library/formula/lemma.h"
#include "library/formula/watchdog.h"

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

// GCC takes the scoped memo_kind::model for a shadow of the type.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
/// What else the skeleton remembers under a key. The values are part of the format.
enum class memo_kind : std::uint8_t {
  /// A model of a canonical formula.
  model = 0,
  /// That a formula with these cheap invariants has been answered.
  fingerprint = 1,
  /// The number of models of a canonical formula.
  count = 2,
  /// The literal on which a cube was split.
  split = 3,
  /// How far the job on a formula's cubes has come, and what it has learned of their sizes.
  pace = 4,
  /// The latest few names that were filed under a key.
  listing = 5,
  /// A formula that was worked on, and what came of that.
  revision = 6,
  /// What each conclusion of a circuit's lemma took to prove.
  efforts = 7,
};
#pragma GCC diagnostic pop

/// Counts that a formula must reach, each of them, to hold a given core.
using core_profile = std::array<std::uint32_t, 8>;

/// For a keyed formula whose variable count is not known.
constexpr variable any_size = std::numeric_limits<variable>::max();

struct skeleton_options {
  /// The folder that holds SKELETON. Without one, nothing outlives the memory tier.
  std::optional<std::string> root;
  std::size_t memory_bytes = std::size_t{96} << 20;
  bool read_only = false;
  /// How long to wait for another process to release the file.
  std::chrono::milliseconds patience{10'000};
  /// Hears of the time that goes into waiting and evicting, and tells whether the run is over. Both
  /// then end within some tens of milliseconds. It must not call the skeleton.
  std::function<bool(ticks)> expired;
  /// Hears of a store that is locked, read-only, full, damaged or of a newer format, once for each
  /// kind of trouble. It must not call the skeleton.
  std::function<void(const std::string&)> warn;
  /// Hears of each entry that is indexed, one at a time. It must not call the skeleton.
  std::function<void(index_kind, const digest&, const index_entry&)> on_index;
};

/// The lemma database: a bounded memory tier in front of one SQLite file. Trouble with the file
/// gives a warning and a miss, never an exception or a wrong lemma. Threads may share one.
class skeleton {
 public:
  /// Does not touch the disk until something is looked up or flushed.
  explicit skeleton(skeleton_options options);
  /// The same skeleton for another thread, and for no longer than `owner` lives. That thread has
  /// its own `expired`, and its warnings wait for the owner's next call.
  skeleton(skeleton& owner, std::function<bool(ticks)> expired);
  skeleton(const skeleton&) = delete;
  skeleton& operator=(const skeleton&) = delete;
  /// The owner flushes.
  ~skeleton();

  /// For the owner: passes on the other threads' warnings, without waiting for their calls.
  void deliver_warnings() const;

  /// Null if it is absent, or does not match its name.
  lemma_ref find(const digest& name);
  /// Null if it was not kept. The lemmas that it uses may be absent, and since derivations can be
  /// replaced, they may lead back to this one. Its steps, chains and maps are in range.
  derivation_ref find_derivation(const digest& name);
  /// Stores a lemma, and its derivation unless that is null. A derivation replaces the one that
  /// is there, and reaches the disk only if the lemmas that it uses were saved first. Tells whether
  /// the lemma is new. A checked lemma replaces an unchecked one of its name. A lemma with
  /// at-most-one groups stays in memory.
  bool save(lemma_ref proved, derivation_ref steps);
  /// Counts uses, which protect the lemma from eviction.
  void note_use(const digest& name, std::uint64_t times = 1);

  /// A key may lead to several saved lemmas, to each by one map. An entry goes when its lemma does.
  void index(index_kind kind, const digest& key, index_entry entry);
  /// Up to `most` entries. It is called at every training node, and mostly misses.
  /// Each map takes all of its lemma's variables to constants or variables below `num_vars`, which
  /// is the keyed formula's count.
  std::vector<index_entry> look_up(index_kind kind, const digest& key, std::size_t most,
                                   variable num_vars = any_size);

  /// Offers a saved lemma to the search for cores inside larger formulas.
  void list_core(const digest& name, const core_profile& profile);
  /// Up to `most` listed lemmas whose profile is nowhere above `bound`, those of most work first.
  /// But every other one, up to a quarter of `most`, is the most recently listed.
  std::vector<digest> cores_within(const core_profile& bound, std::size_t most);

  /// Replaces what the key held. `work` is what it took to find out.
  void remember(memo_kind kind, const digest& key, std::string value, std::uint64_t work);
  /// Nothing if it is absent or damaged.
  std::optional<std::string> recall(memo_kind kind, const digest& key);

  /// Writes all that is pending in one transaction. Tells whether every write so far has reached
  /// the disk, or there is no disk to reach.
  bool flush();
  /// For the end of a solve. The same, but counts of uses alone may wait if solves come thick and
  /// fast, where writing them would take most of the time.
  void flush_training();
  /// Flushes if what is pending has grown large or old. Every write does this; a search that goes
  /// long without writing calls it now and then, so that a kill loses little.
  void flush_if_due();

 private:
  struct tiers;
  class visit;
  std::shared_ptr<tiers> tiers_;
  std::function<bool(ticks)> expired_;
  std::function<void(const std::string&)> warn_;
  bool owner_;
};

}  // namespace bj
