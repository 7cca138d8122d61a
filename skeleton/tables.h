#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "skeleton/records.h"
#include "skeleton/sqlite.h"

namespace bj {

/// Writes that wait for one transaction. The maps are ordered, as the tables' keys are.
struct write_batch {
  struct lemma_write {
    lemma_ref proved;
    /// Whether a row of this name, which then is a damaged or an unchecked one, gives way.
    bool replace = false;
  };
  struct memo_write {
    std::string value;
    std::uint64_t work = 0;
  };

  std::map<digest, lemma_write> lemmas;
  std::map<digest, derivation_ref> derivations;
  std::map<std::pair<record_key, digest>, index_entry> entries;
  /// In the order of listing.
  std::vector<std::pair<digest, core_profile>> cores;
  std::map<record_key, memo_write> memos;
  std::map<record_key, std::uint64_t> uses;
  /// Roughly the memory that all this holds on to. 0 only when there is nothing.
  std::size_t bytes = 0;

  bool only_counts_uses() const {
    return lemmas.empty() && derivations.empty() && entries.empty() && cores.empty() &&
           memos.empty();
  }
};

/// Finds and writes records by key. A damaged record counts as absent, and is noted. Trouble with
/// the file itself throws store_error.
class tables {
 public:
  explicit tables(sql::connection& database) : database_(database) {}

  lemma_ref find(const digest& name);
  derivation_ref find_derivation(const lemma& proved);
  /// Up to `most`.
  std::vector<index_entry> look_up(const record_key& place, std::size_t most);
  /// Up to `most`, those of most work first.
  std::vector<listed_core> cores_within(const core_profile& bound, std::size_t most);
  /// Up to `most` of the few hundred that were listed last, the newest first.
  std::vector<listed_core> recent_cores_within(const core_profile& bound, std::size_t most);
  std::optional<std::string> recall(const record_key& place);
  bool has_lemma(const digest& name);
  bool has_lemmas(const std::vector<digest>& names);

  /// Call it inside a transaction. What refers to a lemma that is not stored is left out, so every
  /// reference in the file holds. `now` is in seconds since 1970.
  void write(const write_batch& batch, std::int64_t now);
  /// Gives a lemma or memo its row of the usage table, unless it has one.
  void start_usage(const record_key& place, std::uint64_t work, std::int64_t now);

  bool met_damage() const { return met_damage_; }

 private:
  std::vector<listed_core> select_cores(const char* select, const core_profile& bound,
                                        std::size_t most);
  void write_lemma(const write_batch::lemma_write& item, std::int64_t now);
  void write_derivation(const digest& name, const derivation& steps);
  void write_core(const digest& name, const core_profile& profile);

  sql::connection& database_;
  bool met_damage_ = false;
};

/// Reads a row whose columns are those of the cores table. Nothing if it is damaged.
std::optional<listed_core> core_in(const sql::query& row);

/// Reads a row that starts with a type, a kind and a key, as those of the usage table do.
record_key place_in(const sql::query& row);

/// The clock of the usage table.
std::int64_t seconds_since_1970();

}  // namespace bj
