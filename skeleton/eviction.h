#pragma once

#include <cstdint>

#include "skeleton/store_file.h"

// Call these inside a write transaction. `now` is in seconds since 1970.

namespace bj {

/// Evicts the least useful lemmas and memos until the pages in use take at most `target` bytes, or
/// nothing is left. A lemma outlasts those whose derivations use it. Where it cannot, those
/// derivations go with it, and are found again when a proof needs them.
void evict_to(store_file& file, std::uint64_t target, std::int64_t now);

/// Does nothing, at no cost, unless the file is above `cap`. A cap of 0 is none.
void keep_to_cap(store_file& file, std::uint64_t cap, std::int64_t now);

/// Deletes every row that refers to a lemma or memo that is gone.
void drop_orphans(sql::connection& database);

}  // namespace bj
