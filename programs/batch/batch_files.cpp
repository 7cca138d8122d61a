#include "programs/batch/batch_files.h"

#include <ben_jose.hpp>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <set>
#include <system_error>

namespace bj::programs {
namespace {

namespace fs = boost::filesystem;

[[noreturn]] void fail(const std::string& path, const char* action) {
  throw std::system_error(errno, std::generic_category(), path + ": cannot " + action);
}

bool present(const fs::path& path) {
  boost::system::error_code ignored;
  return fs::exists(path, ignored);
}

}  // namespace

std::vector<std::string> formula_paths(const std::string& file) {
  if (!file.ends_with(".lst")) return {file};
  std::ifstream list(file);
  std::vector<std::string> paths;
  for (std::string line; std::getline(list, line);) {
    line.erase(line.find_last_not_of(" \t\r") + 1);
    if (line.empty()) continue;
    const fs::path beside = fs::path(file).parent_path() / line;
    const bool use_beside = !line.starts_with('/') && !present(line) && present(beside);
    paths.push_back(use_beside ? beside.string() : line);
  }
  if (!list.eof()) fail(file, "read");
  return paths;
}

void adopt_earlier_results(const std::vector<std::string>& paths, const std::string& log_path) {
  const std::set<std::string> wanted(paths.begin(), paths.end());
  const ben_jose::solver parser;
  std::ifstream log(log_path);
  for (std::string line; std::getline(log, line);) {
    bj_parse_result_string(parser.handle(), line.c_str());
    const bj_satisf_val_t result = bj_get_result(parser.handle());
    const char* const path = bj_get_solve_file_path(parser.handle());
    if (result == bjr_error || result == bjr_unknown_satisf || path == nullptr) continue;
    const std::string test_path = path + std::string(".test");
    if (wanted.contains(path) && !present(test_path)) log_file(test_path).add(line + '\n');
  }
}

log_file::log_file(std::string path) : path_(std::move(path)), out_(path_) {
  if (!out_) fail(path_, "write");
}

void log_file::add(const std::string& text) {
  if (!(out_ << text << std::flush)) fail(path_, "write");
}

}  // namespace bj::programs
