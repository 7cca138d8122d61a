#pragma once

#include <cstdint>
#include <vector>

#include "skeleton/records.h"
#include "skeleton/store_file.h"

// Call these inside a transaction. `now` is in seconds since 1970.

namespace bj {

/// Eviction reads every key, so it frees enough to be rare.
constexpr double share_of_cap_kept = 0.8;

/// The lemmas and memos that must go so that the rest takes about `share` of what all take now, and
/// at most about `most_bytes`. The least useful come first, and a lemma after those that use it.
/// It only reads.
std::vector<record_key> least_useful(sql::connection& database, double share, double most_bytes,
                                     std::int64_t now, watchdog& guard);

/// Deletes a lemma or memo and its own rows. Derivations that use it are left to the caller.
/// Tells whether it was there.
bool evict(sql::connection& database, const record_key& place);

/// Does nothing unless the pages in use take more than `cap` bytes; 0 is no cap. Then it evicts the
/// least useful, and the derivations that use them. Pages that lose only some rows stay in use, so
/// the file may be above the cap until it is compacted.
void evict_once(store_file& file, std::uint64_t cap, std::int64_t now, watchdog& guard);

/// Evicts what was not saved or used in the last `seconds`, unless a derivation that stays uses it.
void evict_idle(sql::connection& database, double seconds, std::int64_t now, watchdog& guard);

/// Deletes every row that refers to a lemma or memo that is gone.
void drop_orphans(sql::connection& database);

}  // namespace bj
