#pragma once

namespace bj::testing {

/// For the rounds of a long random test, and for what it counts in them. Sanitizers make a round
/// several times slower, and need few to reach every path.
constexpr int scaled(int rounds) {
#ifdef BJ_DEBUG
  return rounds / 5;
#else
  return rounds;
#endif
}

}  // namespace bj::testing
