#pragma once

#include <cstdint>

#include "library/formula/cnf.h"

// The pigeonhole formula has one pigeon more than holes.

namespace bj {

/// "This pigeon sits in this hole".
inline quanton seat(std::uint32_t holes, std::uint32_t pigeon, std::uint32_t hole) {
  return {pigeon * holes + hole, false};
}

inline cnf every_pigeon_sits(std::uint32_t holes) {
  cnf formula;
  for (std::uint32_t pigeon = 0; pigeon <= holes; ++pigeon) {
    for (std::uint32_t hole = 0; hole < holes; ++hole) formula.push(seat(holes, pigeon, hole));
    formula.close();
  }
  return formula;
}

}  // namespace bj
