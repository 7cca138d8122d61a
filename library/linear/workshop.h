#pragma once

#include <functional>
#include <optional>

#include "library/kernel/use_check.h"
#include "library/linear/linear_options.h"
#include "library/linear/proving/argument.h"
#include "library/linear/proving/row_prover.h"
#include "library/linear/row_pool.h"

namespace bj::linear {

/// Stores a lemma that the kernel has made, and gives the one that a proof can cite.
using lemma_keeper = std::function<lemma_ref(lemma_ref, derivation)>;

/// What all parts of the engine share.
struct workshop {
  /// Has the kernel check a derivation, and stores its lemma. It may use the lemmas of `used`.
  /// Nothing if it is refused.
  std::optional<proposal> make_lemma(argument::finished made, ticks work,
                                     std::span<const lemma_ref> used = {});

  const cnf& formula;
  const linear_options& options;
  linear_counters& counters;
  watchdog& guard;
  lemma_keeper keep;
  row_prover prover{counters, guard};
};

/// Turns sums of rows into steps of one argument, and proves each row when it is first needed.
class sum_writer {
 public:
  /// Both must outlive it.
  sum_writer(row_pool& pool, workshop& shop)
      : pool_(pool), shop_(shop), argument_(shop.formula.num_vars(), shop.guard) {}

  /// False if it cannot be proved. The pool then loses it.
  bool prove(std::uint32_t index);
  /// Derives the negation of the `assumed` literals, which are in the sum once each. False if a row
  /// cannot be proved.
  bool add(const row_sum& sum, clause_view assumed = {});
  argument& written() { return argument_; }

 private:
  row_pool& pool_;
  workshop& shop_;
  argument argument_;
  /// By row.
  std::unordered_map<std::uint32_t, quanton> facts_;
};

}  // namespace bj::linear
