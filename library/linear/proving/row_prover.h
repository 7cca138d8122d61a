#pragma once

#include <memory>
#include <unordered_map>

#include "library/formula/digest.h"
#include "library/formula/watchdog.h"
#include "library/linear/linear_counters.h"
#include "library/linear/proving/fragment.h"
#include "library/linear/row.h"

namespace bj::linear {

/// Proves rows. The same encoding often comes again, in another row or under other choices, so it
/// keeps those proofs.
class row_prover {
 public:
  row_prover(linear_counters& counters, watchdog& guard) : counters_(counters), guard_(guard) {}

  /// Null if the row is false, or too hard to prove.
  std::shared_ptr<const fragment> prove(const row& claimed);

 private:
  std::shared_ptr<const fragment> prove_anew(const row& claimed);

  linear_counters& counters_;
  watchdog& guard_;
  std::unordered_map<digest, std::shared_ptr<const fragment>, digest_hash> known_;
};

}  // namespace bj::linear
