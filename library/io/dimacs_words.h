#pragma once

#include <cstddef>
#include <string>

#include "library/io/text_cursor.h"

// What separates the words of DIMACS.

namespace bj::dimacs {

inline bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }
inline bool is_blank(int byte) {
  return byte == ' ' || byte == '\t' || byte == '\v' || byte == '\f';
}
inline bool is_line_end(int byte) { return byte == '\n' || byte == '\r'; }
/// NUL, or the Ctrl-Z with which old DOS programs end a text file.
inline bool is_padding(int byte) { return byte == '\0' || byte == 0x1A; }
inline bool is_printable(int byte) { return byte >= ' ' && byte <= '~'; }
inline bool starts_number(int byte) { return is_digit(byte) || byte == '-' || byte == '+'; }
inline bool starts_comment(int byte) { return byte == 'c' || byte == 'C'; }
inline bool starts_xor(int byte) { return byte == 'x' || byte == 'X'; }
inline bool ends_token(int byte) {
  return is_blank(byte) || is_line_end(byte) || is_padding(byte) ||
         byte == text_cursor::end_of_text;
}

/// Stays on the line. Returns the byte that it stops at.
inline int skip_blanks(text_cursor& text) {
  int byte = text.peek();
  for (; is_blank(byte); byte = text.peek()) text.advance();
  return byte;
}

/// Enough of a word to recognise it in a message.
constexpr std::size_t longest_word = 24;

/// In lower case, with '?' for what is not printable ASCII, and cut short if it is long.
inline std::string read_word(text_cursor& text, std::size_t longest = longest_word) {
  std::string word;
  for (int byte = text.peek(); !ends_token(byte) && word.size() < longest; byte = text.peek()) {
    if (byte >= 'A' && byte <= 'Z') byte += 'a' - 'A';
    word += is_printable(byte) ? static_cast<char>(byte) : '?';
    text.advance();
  }
  return word;
}

}  // namespace bj::dimacs
