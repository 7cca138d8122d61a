#pragma once

#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/io/input_limits.h"

namespace bj {

/// Appends the clauses of each line to `formula`, where the user's variable n is variable n - 1,
/// and notes in the line where they are. A long line takes new variables, which are numbered after
/// `user_vars`, and which the others determine. Returns how many. Throws input_error and `stopped`.
long encode_xor_lines(std::vector<xor_line>& lines, long user_vars, cnf& formula,
                      const input_limits& limits, watchdog& guard);

}  // namespace bj
