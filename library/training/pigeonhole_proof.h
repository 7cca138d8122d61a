#pragma once

#include <cstdint>

#include "library/formula/lemma.h"
#include "library/kernel/pigeonhole.h"

namespace bj {

/// Up to here the training search proves it, in a fraction of a second, and the skeleton keeps it.
/// Beyond, time and space grow with the fourth power, so the implicit form takes over.
constexpr std::uint32_t most_holes_written_out = 64;
/// The implicit form is quadratic in this, so it bounds the memory of a use.
constexpr std::size_t most_holes_ever = 2000;

/// Written out, with a binary clause for each pair of pigeons in each hole.
cnf pigeonhole_formula(std::uint32_t holes);

/// Refutes lemma_maker::pigeonhole(holes) by uses of `smaller`, the one with a hole fewer.
derivation implicit_pigeonhole_derivation(std::uint32_t holes, const digest& smaller);

}  // namespace bj
