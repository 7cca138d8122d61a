#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

/// Procedure A forms a billion sets at this size, and three times as many with each variable more.
inline constexpr variable cover_variable_limit = 22;

/// One round of procedure A. Round 1 has the 2n + 2 assignments whose signs all agree or all but
/// one agree, round 2 the pairs, and each later one sets of twice the size.
struct cover_round {
  std::uint32_t number = 0;
  /// The literals in each of its sets.
  std::uint32_t set_size = 0;
  std::uint64_t sets = 0;
  /// The sets that satisfy every clause.
  std::uint64_t covers = 0;
  /// A set's weight is the number of clauses that it satisfies.
  std::uint64_t best_weight = 0;
  /// The first set of that weight.
  std::vector<quanton> best_set;
};

/// Either may be empty.
struct cover_listener {
  /// Hears of every set as it is formed. There are 924,964 of them at 16 variables.
  std::function<void(std::uint32_t round, clause_view set, std::uint64_t weight)> on_set;
  /// Hears of each round when it is complete.
  std::function<void(const cover_round&)> on_round;
};

/// Listrovoy and Butenko's procedure A, alone. Returns a model if one of its sets is a cover. If
/// not, the paper calls the formula unsatisfiable, which may be wrong. Throws
/// too_large_for_procedure and `stopped`.
std::optional<model> run_procedure_a(const cnf& formula, const cover_listener& listener,
                                     watchdog& guard);

}  // namespace bj
