#include "library/root_folder.h"

#include <boost/filesystem/operations.hpp>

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

}  // namespace bj
