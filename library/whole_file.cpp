#include "library/whole_file.h"

#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "library/failure.h"

namespace bj {
namespace {

namespace fs = boost::filesystem;

call_error file_error(error_code code, const std::string& path, const char* action, int cause) {
  return {code, path + ": cannot " + action + ": " + std::generic_category().message(cause)};
}

void write_stream(const fs::path& target, const std::string& shown_path,
                  const std::function<void(std::ostream&)>& write) {
  std::ofstream out(target.string(), std::ios::binary);
  if (!out) throw file_error(error_code::file_cannot_write, shown_path, "write", errno);
  try {
    out.imbue(std::locale::classic());
    // A full disk then ends a long write at once.
    out.exceptions(std::ios::badbit | std::ios::failbit);
    write(out);
    out.close();
  } catch (const std::ios::failure&) {
    throw file_error(error_code::file_cannot_write, shown_path, "write", errno);
  }
}

/// For a pipe, a device or a link, which a rename would replace.
void write_in_place(const std::string& path, const std::function<void(std::ostream&)>& write) {
  try {
    write_stream(path, path, write);
  } catch (...) {
    boost::system::error_code ignored;
    if (fs::is_regular_file(path, ignored)) fs::resize_file(path, 0, ignored);
    throw;
  }
}

}  // namespace

void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  boost::system::error_code error;
  const fs::file_status existing = fs::symlink_status(path, error);
  if (fs::exists(existing) && !fs::is_regular_file(existing)) return write_in_place(path, write);

  const fs::path draft = fs::path(path).parent_path() / fs::unique_path(".bj-%%%%%%%%%%%%.part");
  try {
    write_stream(draft, path, write);
    fs::rename(draft, path, error);
    if (error) throw file_error(error_code::file_cannot_write, path, "write", error.value());
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
}

std::optional<std::string> read_whole_file(const std::string& path, std::size_t most) {
  std::ifstream in(path, std::ios::binary);
  if (!in && errno == ENOENT) return std::nullopt;
  std::string text(most + 1, '\0');
  if (in) in.read(text.data(), static_cast<std::streamsize>(text.size()));
  if (in.good()) throw call_error(error_code::file_too_big, path + ": the file is too large");
  if (!in.eof()) throw file_error(error_code::file_cannot_open, path, "read", errno);
  text.resize(in.gcount());
  return text;
}

}  // namespace bj
