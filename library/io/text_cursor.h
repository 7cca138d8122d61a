#pragma once

#include <cstdint>
#include <memory>

#include "library/io/byte_source.h"
#include "library/io/input_error.h"

namespace bj {

/// Walks through text one byte at a time, and knows its line and column.
class text_cursor {
 public:
  static constexpr int end_of_text = -1;

  /// Refuses text that goes on for more than `filler_limit` bytes after a start_token().
  text_cursor(source_ptr text, std::uint64_t filler_limit);

  /// The current byte, from 0 to 255, or end_of_text.
  int peek() { return next_ != end_ || refill() ? static_cast<std::uint8_t>(*next_) : end_of_text; }
  /// Steps over the byte that peek() showed.
  void advance() { ++next_; }
  /// Steps over the LF, CR or CRLF that peek() showed the start of.
  void advance_line() {
    const char first = *next_++;
    if (first == '\r' && peek() == '\n') ++next_;
    ++line_;
    line_start_ = offset();
  }
  /// Moves to the end of the line, and not over it.
  void skip_rest_of_line();

  input_place place() const {
    return {line_, static_cast<long>(offset() - line_start_) + 1, next_ != end_ ? *next_ : '\0'};
  }
  input_place start_token() {
    token_start_ = offset();
    return place();
  }

 private:
  std::uint64_t offset() const { return end_offset_ - (end_ - next_); }
  bool refill();

  source_ptr text_;
  std::uint64_t filler_limit_;
  /// Left uninitialised: clearing it would take longer than reading a small formula.
  std::unique_ptr<char[]> buffer_ = std::make_unique_for_overwrite<char[]>(byte_source::block_size);
  const char* next_ = nullptr;
  const char* end_ = nullptr;
  /// Offsets count from the start of the text.
  std::uint64_t end_offset_ = 0;
  std::uint64_t line_start_ = 0;
  std::uint64_t token_start_ = 0;
  long line_ = 1;
};

}  // namespace bj
