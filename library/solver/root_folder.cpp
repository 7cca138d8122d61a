#include "library/solver/root_folder.h"

#include <boost/filesystem/operations.hpp>

#include "library/solver/failure.h"
#include "skeleton/file_system.h"

namespace bj {

namespace fs = boost::filesystem;

std::string absolute_root(const std::string& root) {
  boost::system::error_code ignored;
  const fs::path given(root);
  // Not lexically_normal(): ".." after a symbolic link does not undo the step before it.
  fs::path tidy = given.is_absolute() ? fs::path() : fs::current_path(ignored);
  for (const fs::path& part : given) {
    if (!part.filename_is_dot()) tidy /= part;
  }
  return tidy.string();
}

std::string make_skeleton_folder(const std::string& root, const char* name) {
  const fs::path folder = fs::path(root) / "SKELETON" / name;
  try {
    make_shared_folder(folder.string());
  } catch (const store_error& error) {
    throw call_error(error_code::invalid_root_directory,
                     folder.string() + ": the folder " + error.what());
  }
  return folder.string();
}

}  // namespace bj
