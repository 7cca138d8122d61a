#pragma once

#include <string>

#include "library/models/weighting.h"

namespace bj {

/// With more unused variables than this, a count has over five million digits, and is written as a
/// product instead.
inline constexpr long most_doublings_written_out = 1L << 24;
/// Of a count whose digits do not end.
inline constexpr long least_rounded_digits = 40;

/// A count as users get it.
struct model_count {
  const char* type = "mc";
  /// Such as "7" or "-0.625". Beyond most_doublings_written_out, and unless it is 0, it has the
  /// form "3*2^2000000000".
  std::string decimal;
  /// Only if `decimal` is rounded: the count in lowest terms, such as "1/3".
  std::string quotient;
  /// Of its magnitude.
  double log10 = 0;

  const std::string& exact() const { return quotient.empty() ? decimal : quotient; }
};

/// `sum` times `outside`. Throws `stopped`.
model_count write_count(big_int sum, const weighting::scale& outside, const char* type,
                        watchdog& guard);

}  // namespace bj
