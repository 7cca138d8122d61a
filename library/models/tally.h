#pragma once

#include <algorithm>
#include <cmath>

#include "library/formula/big_int.h"

namespace bj {

/// The weighted sum over some models, and a lower bound on how many they are, which with weights
/// the sum does not tell.
struct tally {
  /// More than can ever be listed. The bound stops here.
  static constexpr double countless = 1e18;

  void set(big_int::word count) {
    value = count;
    models = static_cast<double>(count);
  }
  void add(const tally& more) {
    value += more.value;
    // A product that has come to 0 was left unfinished, and may have no model at all.
    if (!more.value.is_zero()) models = std::min(models + more.models, countless);
  }
  void multiply(const tally& part, watchdog& guard) {
    value.multiply(part.value, guard);
    models = std::min(models * part.models, countless);
  }
  void double_models(std::size_t times) {
    constexpr std::size_t enough = 64;
    if (times == 0) return;
    models = std::min(std::ldexp(models, static_cast<int>(std::min(times, enough))), countless);
  }

  big_int value;
  double models = 0;
};

}  // namespace bj
