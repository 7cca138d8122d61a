#pragma once

#include <string>

namespace bj {

/// The absolute form of `root`, which need not exist; "" is the current folder. A solver keeps
/// this form, so that it stays with its skeleton when the host changes folder.
std::string absolute_root(const std::string& root);

/// Makes the folder <root>/SKELETON/<name> if it is missing, and returns its path. Throws
/// call_error.
std::string make_skeleton_folder(const std::string& root, const char* name);

}  // namespace bj
