#pragma once

#include <charconv>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "library/formula/watchdog.h"

namespace bj {

/// A file could not be written. The message names the file and the cause.
struct write_failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A buffered file that appears whole or not at all: it is written under a temporary name, which
/// commit() renames and the destructor otherwise removes. A pipe, a device or an open descriptor
/// such as /dev/stdout is written directly and never replaced. A symbolic link is followed.
///
/// Every member but the destructor may throw write_failure or `stopped`.
class output_file {
 public:
  output_file(std::string path, watchdog& guard);
  output_file(const output_file&) = delete;
  output_file& operator=(const output_file&) = delete;
  ~output_file();

  void put(char byte) {
    if (used_ == buffer_.size()) flush();
    buffer_[used_++] = byte;
  }
  void put(std::string_view text) {
    for (const char byte : text) put(byte);
  }
  /// In decimal.
  void put_number(long number) {
    if (buffer_.size() - used_ < longest_number) flush();
    char* const start = buffer_.data() + used_;
    used_ += std::to_chars(start, start + longest_number, number).ptr - start;
  }
  /// Call it once, last.
  void commit();

 private:
  static constexpr std::size_t longest_number = 20;

  void open_directly(bool pipe);
  void open_temporary();
  void flush();
  [[noreturn]] void fail() const;

  std::string path_;
  /// Where the links in `path_` lead.
  std::string target_;
  /// Empty if the file is written directly, and after commit().
  std::string temporary_;
  int descriptor_ = -1;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
  watchdog& guard_;
};

}  // namespace bj
