#pragma once

#include <ben_jose.hpp>

#include "programs/ben_jose/commands.h"
#include "programs/ben_jose/output_target.h"

namespace bj::programs {

// What solving and `models` share.

/// Solves the file that was asked for, or standard input.
ben_jose::result solve_input(ben_jose::solver& solver, const request& asked);

/// Writes the counters, if they were asked for.
void write_stats(ben_jose::solver& solver, output_target& file, const time_budget& budget);

/// Prints the comments on the whole run.
void print_summary(const ben_jose::solver& solver, const request& asked);

/// Prints the `s` line, after the reason if the answer is unknown.
exit_status announce(ben_jose::result answer, ben_jose::solver& solver, const request& asked);

}  // namespace bj::programs
