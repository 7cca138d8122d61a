#pragma once

#include <sys/stat.h>

#include <string>

#include "skeleton/store_error.h"

// Making a skeleton's folders and files so that all of its users can write to them.

namespace bj {

/// What errno means for a file of the skeleton that could not be opened.
store_error error_in_opening(int cause);

/// Makes `folder` and those above it. Each follows the umask, and takes the group of the folder
/// that it is in if that group may write there. Throws store_error.
void make_shared_folder(const std::string& folder);
/// The same for an empty file and its folders. A file that is there stays as it is.
void make_shared_file(const std::string& path);

/// Gives an open file the permissions and owners of `other`, as far as this user may.
void share_like(int descriptor, const struct stat& other);

/// Waits until the name of the file at `path` would survive a power cut.
void sync_folder_of(const std::string& path);

}  // namespace bj
