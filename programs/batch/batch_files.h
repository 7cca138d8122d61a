#pragma once

#include <fstream>
#include <string>
#include <vector>

namespace bj::programs {

bool present(const std::string& path);
/// True of a pipe or a device.
bool can_be_read_only_once(const std::string& path);

/// `file` itself, or if it ends in .lst the paths on its lines. A relative one that names nothing
/// in the current folder is looked for beside the list. Throws std::system_error.
std::vector<std::string> formula_paths(const std::string& file);

/// Throws std::system_error.
std::string first_line_of(const std::string& path);

/// A log that holds each line as soon as it is added, so that a killed batch leaves its results.
/// Throws std::system_error.
class log_file {
 public:
  explicit log_file(std::string path);
  void add(const std::string& text);

 private:
  std::string path_;
  std::ofstream out_;
};

}  // namespace bj::programs
