#include "programs/ben_jose/output_paths.h"

#include <unistd.h>

#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <stdexcept>
#include <system_error>

namespace bj::programs {

namespace fs = boost::filesystem;

void check_output_path(const std::optional<std::string>& path, const std::string& input) {
  if (!path) return;
  if (path->empty()) throw std::invalid_argument("the name of an output file is empty");
  boost::system::error_code ignored;
  const fs::file_status status = fs::status(*path, ignored);
  if (fs::is_regular_file(status) &&
      fs::equivalent(*path, input == "-" ? "/dev/stdin" : input, ignored)) {
    throw std::invalid_argument(*path + ": will not write over the formula");
  }
  const fs::path place = fs::exists(status) ? fs::path(*path) : fs::absolute(*path).parent_path();
  const int cause = fs::is_directory(status)             ? EISDIR
                    : ::access(place.c_str(), W_OK) != 0 ? errno
                                                         : 0;
  if (cause != 0) throw std::system_error(cause, std::generic_category(), *path + ": cannot write");
}

void remove_stale_output(const std::optional<std::string>& path) {
  boost::system::error_code ignored;
  if (path && fs::is_regular_file(fs::symlink_status(*path, ignored))) fs::remove(*path, ignored);
}

}  // namespace bj::programs
