#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "skeleton/skeleton.h"

// A listing leads from a hash that many things may share to the latest few of them. So looking one
// up takes the same time however large the skeleton is.

namespace bj {

/// `purpose` keeps apart the hashes of different users.
digest listing_key(std::string_view purpose, std::uint64_t hash);

/// The latest first. What they name may be gone.
std::vector<digest> listed_under(skeleton& store, const digest& key);
/// `work` ranks the listing for eviction.
void list_under(skeleton& store, const digest& key, const digest& name, std::uint64_t work);

}  // namespace bj
