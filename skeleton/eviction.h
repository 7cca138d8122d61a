#pragma once

#include <cstdint>

#include "skeleton/store_file.h"

// Call these inside a write transaction. `now` is in seconds since 1970.

namespace bj {

/// Does nothing, at no cost, unless the pages in use take more than `cap` bytes; 0 is no cap. Then
/// it evicts the least useful lemmas and memos. A lemma outlasts those whose derivations use it.
/// Where it cannot, those derivations go with it, and are found again when a proof needs them.
/// Tells whether anything went. Pages that lose only some rows stay in use, so the file may still
/// be above the cap until it is compacted.
bool evict_once(store_file& file, std::uint64_t cap, std::int64_t now);

/// The same, until the cap holds or nothing is left.
void keep_to_cap(store_file& file, std::uint64_t cap, std::int64_t now);

/// Evicts what was not saved or used in the last `seconds`, unless a derivation that stays uses it.
void evict_idle(sql::connection& database, double seconds, std::int64_t now);

/// Deletes every row that refers to a lemma or memo that is gone.
void drop_orphans(sql::connection& database);

}  // namespace bj
