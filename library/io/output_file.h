#pragma once

#include <charconv>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/io/compressor.h"
#include "library/io/output_place.h"

namespace bj {

/// Buffered output to an output_place, compressed if its name ends as a compressed file's does.
/// Every member but the destructor may throw write_failure or `stopped`.
class output_file {
 public:
  output_file(const std::string& path, watchdog& guard, if_present rule = if_present::refill);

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
  void discard() { place_.discard(); }

 private:
  static constexpr std::size_t longest_number = 20;

  void flush();
  /// Tells whether all of `packed_` is written.
  bool write_packed(watchdog& guard);

  std::unique_ptr<compressor> compressor_;
  std::string packed_;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
  watchdog& guard_;
  output_place place_;
};

}  // namespace bj
