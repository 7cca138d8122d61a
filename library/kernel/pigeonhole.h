#pragma once

#include <cstdint>

#include "library/formula/lemma.h"

namespace bj {

// The pigeonhole formula has one pigeon more than holes.

/// Up to here the training search proves it, in a fraction of a second, and the skeleton keeps it.
/// Beyond, time and space grow with the fourth power, so the implicit form takes over.
constexpr std::uint32_t most_holes_written_out = 64;

/// "This pigeon sits in this hole".
inline quanton seat(std::uint32_t holes, std::uint32_t pigeon, std::uint32_t hole) {
  return {pigeon * holes + hole, false};
}

/// Written out, with a binary clause for each pair of pigeons in each hole.
cnf pigeonhole_formula(std::uint32_t holes);

/// With one at-most-one group for each hole, so its size is quadratic rather than cubic.
lemma_ref implicit_pigeonhole(std::uint32_t holes);

/// Refutes implicit_pigeonhole(holes) by uses of `smaller`, the one with a hole fewer.
derivation implicit_pigeonhole_derivation(std::uint32_t holes, const digest& smaller);

}  // namespace bj
