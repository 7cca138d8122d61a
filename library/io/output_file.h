#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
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

/// A buffered file that appears whole or not at all. Until commit() it has no name, so not even a
/// kill leaves a part of it. Where a file system cannot do that it has a temporary name, which the
/// destructor removes. A pipe, a device or an open descriptor such as /dev/stdout is written
/// directly and never replaced. A symbolic link is followed.
///
/// Every member but the destructor may throw write_failure or `stopped`.
class output_file {
 public:
  output_file(std::string path, watchdog& guard);
  output_file(const output_file&) = delete;
  output_file& operator=(const output_file&) = delete;
  ~output_file() { discard(); }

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
  /// For a caller with a buffer of its own, in place of put(). Tells how many of the bytes it took:
  /// all, unless `guard` expires while it waits for a reader. It does not throw `stopped`.
  std::size_t write_through(std::string_view bytes, watchdog& guard);

  /// Call it once, last.
  void commit();
  /// In place of commit(): gives the file's space back now. It does not throw.
  void discard();

 private:
  enum class kind : std::uint8_t { replacing, never_blocks, may_block };

  static constexpr std::size_t longest_number = 20;

  void open_directly(bool pipe);
  void open_temporary();
  void flush();
  [[noreturn]] void fail() const;

  std::string path_;
  /// Where the links in `path_` lead.
  std::string target_;
  kind kind_ = kind::may_block;
  /// Empty unless the file has such a name just now.
  std::string temporary_;
  int descriptor_ = -1;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
  watchdog& guard_;
};

}  // namespace bj
