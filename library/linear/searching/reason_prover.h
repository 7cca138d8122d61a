#pragma once

#include <optional>
#include <vector>

#include "library/linear/combining/row_system.h"
#include "library/linear/workshop.h"

namespace bj::linear {

/// Proves the reasons that a tableau has given. It first derives each of the tableau's rows that it
/// needs, so that a long chain of gates is added up only once.
class reason_prover {
 public:
  /// `names` takes the variables of `reduced` to the formula's. All must outlive it.
  reason_prover(congruences reduced, const substitution& names, row_pool& pool, sum_writer& writer,
                watchdog& guard);

  /// Derives a clause that is in the numbering of `reduced`. False if that fails, or the sums have
  /// grown too long to hold.
  bool derive(clause_view reason);

 private:
  std::optional<quanton> fact_for(std::uint32_t row);

  const substitution& names_;
  sum_writer& writer_;
  row_system given_;
  elimination reduced_;
  bool is_solvable_;
  std::vector<std::optional<quanton>> facts_;
  std::size_t num_terms_ = 0;
};

}  // namespace bj::linear
