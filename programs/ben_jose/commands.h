#pragma once

#include <string>

#include "programs/ben_jose/request.h"

namespace bj::programs {

/// The SAT Competition's, and 1 for an error.
enum exit_status : int { success = 0, failure = 1, satisfiable = 10, unsatisfiable = 20 };

// Each command throws an exception with a message for the user if it cannot do its job.

exit_status solve_command(const request& asked);
exit_status write_cnf_command(const request& asked);
exit_status check_command(const request& asked);
exit_status models_command(const request& asked);
exit_status generate_command(const request& asked);
exit_status skeleton_command(const request& asked);
/// Lists what --set takes, and what --stats gives.
exit_status list_options_command(const request& asked);

/// One line for each family that generate_command() knows.
std::string families_help();

}  // namespace bj::programs
