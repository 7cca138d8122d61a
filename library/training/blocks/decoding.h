#pragma once

#include <optional>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/training/blocks/block.h"

namespace bj {

/// A formula that speaks of the values of its blocks, where its source spoke of their bits. It has
/// a model if the source has. The other variables keep their numbers.
struct decoded_formula {
  std::vector<block> blocks;
  cnf clauses;
};

/// Nothing unless that makes the formula much smaller. No clause may hold a variable twice, or
/// occur twice. It goes by hashes, so the result is only a proposal.
std::optional<decoded_formula> decoded(const cnf& formula, watchdog& guard);

/// Turns a model of the decoded formula into one of its source, which has `num_vars` variables.
model spelled_out(model values, const std::vector<block>& blocks, variable num_vars);

}  // namespace bj
