#pragma once

#include <cstdint>
#include <span>

#include "library/formula/cnf.h"

namespace bj {

/// Names a clause in a proof. Derived clauses count up from 0, and a clause of the formula is its
/// position with the top bit set.
using clause_id = std::uint32_t;
using id_view = std::span<const clause_id>;

/// No derived clause has an id this large, which is also the limit of the usual LRAT checkers.
inline constexpr clause_id first_given_id = 0x80000000;
/// The id of every derived clause while nothing listens.
inline constexpr clause_id no_id = 0xFFFFFFFF;

constexpr clause_id given_id(clause_index position) { return first_given_id | position; }
constexpr bool is_given(clause_id id) { return id >= first_given_id; }
constexpr clause_index position_of(clause_id given) { return given - first_given_id; }

}  // namespace bj
