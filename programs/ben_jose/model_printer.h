#pragma once

#include "programs/ben_jose/time_budget.h"

namespace bj::programs {

/// Prints `v` lines that name each of `variables` variables and end in 0. `literals` ascend by
/// variable and end in 0; a variable that they leave out is false. If the budget runs out in a
/// model of millions of variables, it stops without the 0 and returns false.
bool print_model(const long* literals, long variables, const time_budget& budget);

/// Prints `literals`, up to and with their 0, as one `v` line.
void print_listed_model(const long* literals);

}  // namespace bj::programs
