#pragma once

#include <vector>

#include "library/formula/instance.h"
#include "library/formula/lemma.h"

// The rules of both formats with no cleverness at all, for the real checkers to be compared with.
namespace bj::testing {

bool naively_valid(const cnf& formula, const proof_graph& proof);

struct drat_step {
  bool deletion = false;
  std::vector<long> literals;
};

/// The position of the first step that fails, or the number of steps if there is no empty clause
/// among them, or -1 if the proof is valid.
long naive_drat_fault(const instance& formula, const std::vector<drat_step>& steps);

}  // namespace bj::testing
