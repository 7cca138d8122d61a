#pragma once

#include <limits>
#include <span>
#include <vector>

#include "library/formula/cnf.h"
#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {

/// Turns derivation::last_needed round: which steps may be forgotten after each step.
class expiry_queue {
 public:
  /// Throws proof_fault unless `last_needed` is empty or has `steps` entries.
  expiry_queue(std::span<const clause_index> last_needed, clause_index steps)
      : first_(last_needed.size(), end), next_(last_needed.size(), end) {
    if (!last_needed.empty() && last_needed.size() != steps) {
      throw proof_fault("last_needed must have one entry for each step");
    }
    for (clause_index step = 0; step < last_needed.size(); ++step) {
      const clause_index last = last_needed[step] < step ? step : last_needed[step];
      if (last >= steps) continue;
      next_[step] = first_[last];
      first_[last] = step;
    }
  }

  /// Calls `forget` with each step up to `done` that `done` was the last to need.
  template <class visitor>
  void after(clause_index done, visitor forget) const {
    if (first_.empty()) return;
    for (clause_index step = first_[done]; step != end; step = next_[step]) forget(step);
  }

 private:
  static constexpr clause_index end = std::numeric_limits<clause_index>::max();
  /// A linked list for each step.
  std::vector<clause_index> first_;
  std::vector<clause_index> next_;
};

}  // namespace bj::proofs
