#include "programs/batch/batch_files.h"

#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <system_error>

namespace bj::programs {
namespace {

namespace fs = boost::filesystem;

[[noreturn]] void fail(const std::string& path, const char* action) {
  throw std::system_error(errno, std::generic_category(), path + ": cannot " + action);
}

}  // namespace

bool present(const std::string& path) {
  boost::system::error_code ignored;
  return fs::exists(path, ignored);
}

bool can_be_read_only_once(const std::string& path) {
  boost::system::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

std::vector<std::string> formula_paths(const std::string& file) {
  if (!file.ends_with(".lst")) return {file};
  std::ifstream list(file);
  std::vector<std::string> paths;
  for (std::string line; std::getline(list, line);) {
    line.erase(line.find_last_not_of(" \t\r") + 1);
    if (line.empty()) continue;
    const std::string beside = (fs::path(file).parent_path() / line).string();
    const bool use_beside = !line.starts_with('/') && !present(line) && present(beside);
    paths.push_back(use_beside ? beside : line);
  }
  if (!list.eof()) fail(file, "read");
  return paths;
}

std::string first_line_of(const std::string& path) {
  std::ifstream in(path);
  std::string line;
  if (!std::getline(in, line) && !in.eof()) fail(path, "read");
  return line;
}

log_file::log_file(std::string path) : path_(std::move(path)), out_(path_) {
  if (!out_) fail(path_, "write");
}

void log_file::add(const std::string& text) {
  if (!(out_ << text << std::flush)) fail(path_, "write");
}

}  // namespace bj::programs
