#pragma once

#include <ben_jose.h>

#include <string>
#include <vector>

namespace bj::programs {

/// The summary lines that 2016 scripts read, from the outputs of all solves of a batch.
std::string batch_summary(const std::vector<bj_output_t>& outputs);

}  // namespace bj::programs
