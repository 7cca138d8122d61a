#pragma once

#include <ben_jose.hpp>
#include <string>

namespace bj::programs {

/// Writes the viewer of the JSON proof at `proof_path` where 2016 users look for it, under the
/// solver's root, and returns its path.
std::string write_root_viewer(ben_jose::solver& solver, const std::string& proof_path);

}  // namespace bj::programs
