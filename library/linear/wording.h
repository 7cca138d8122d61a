#pragma once

#include <string>

#include "library/linear/row_pool.h"

namespace bj::linear {

/// Why the sum is false, as a clause of a sentence: "these 41 clauses need more than those 8 limits
/// of 5 allow".
std::string in_words(const row_sum& sum, const row_pool& pool);

/// Such as "1 clause" and "2 clauses".
std::string counted_noun(std::size_t count, const std::string& noun);

}  // namespace bj::linear
