#pragma once

#include <string>
#include <vector>

#include "library/formula/instance.h"
#include "library/procedures/cover.h"
#include "library/procedures/triples.h"

namespace bj {

/// A run in words, one line each, with no line ends: what the published procedure did, what it
/// claimed, and which part decided. Literals are in the user's numbering.
std::vector<std::string> account_of(const cover_result& result, const instance& problem);
std::vector<std::string> account_of(const triples_result& result);

/// One line for a set that cover_listener::on_set hears of.
std::string account_of_set(std::uint32_t round, clause_view set, std::uint64_t weight,
                           const instance& problem);

}  // namespace bj
