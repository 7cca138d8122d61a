#pragma once

#include <bit>
#include <cstdint>
#include <string>

#include "library/io/text_cursor.h"
#include "library/kernel/derivation/numbering.h"
#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {

/// What a number stands for: how large it may be, and what to say when it is wrong.
struct number_kind {
  /// At most 2^62.
  std::uint64_t largest;
  const char* too_large;
  const char* negative_zero;
  const char* malformed;
};

constexpr number_kind literal_kind(const char* malformed) {
  return {numbering::largest_name, "a variable's number is too large", "there is no variable 0",
          malformed};
}

/// Reads the signed numbers that DRAT and LRAT are made of, as text or in binary. It is all inline,
/// since reading is most of the work of checking LRAT.
class number_reader {
 public:
  static constexpr int end_of_file = text_cursor::end_of_text;

  number_reader(text_cursor& bytes, bool binary) : bytes_(bytes), binary_(binary) {}

  bool binary() const { return binary_; }
  long line() const { return bytes_.place().line; }

  /// Counts a step and returns its first byte, or else end_of_file. Binary steps start with a mark,
  /// which this checks and steps over. Throws proof_fault.
  int start_step() {
    const int first = binary_ ? bytes_.peek() : skip_filler();
    if (first == end_of_file) return first;
    ++steps_;
    if (!binary_) return first;
    if (first != 'a' && first != 'd') throw proof_fault("a step must start with a or d");
    bytes_.advance();
    return first;
  }

  /// Steps over the d of a deletion in text, if that comes next.
  bool take_deletion_mark() {
    if (skip_filler() != 'd') return false;
    bytes_.advance();
    return true;
  }

  /// Throws proof_fault.
  template <const number_kind& kind>
  long next() {
    return binary_ ? binary_number<kind>() : text_number<kind>();
  }

  /// Steps over blanks, and tells whether the line of text has no more numbers.
  bool at_line_end() {
    while (bytes_.peek() == ' ' || bytes_.peek() == '\t') bytes_.advance();
    const int byte = bytes_.peek();
    return byte == '\n' || byte == '\r' || byte == 'c' || byte == end_of_file;
  }

  /// Such as "step 7, line 9". Steps count from 1, deletions included.
  std::string where() const {
    const std::string step = "step " + std::to_string(steps_);
    return binary_ ? step : step + ", line " + std::to_string(line());
  }

 private:
  static constexpr const char* cut_short = "the file ends in the middle of a step";

  static bool is_digit(int byte) { return '0' <= byte && byte <= '9'; }
  static bool is_blank(int byte) { return byte == ' ' || ('\t' <= byte && byte <= '\r'); }

  template <const number_kind& kind>
  long text_number() {
    const int first = skip_filler();
    if (first == '-' || first == '+') bytes_.advance();
    int byte = bytes_.peek();
    if (byte == end_of_file) throw proof_fault(cut_short);
    const bool has_digits = is_digit(byte);
    std::uint64_t size = 0;
    for (; is_digit(byte); byte = bytes_.peek()) {
      // Before the product, which could wrap around.
      if (size > kind.largest / 10) throw proof_fault(kind.too_large);
      size = 10 * size + (byte - '0');
      bytes_.advance();
    }
    if (size > kind.largest) throw proof_fault(kind.too_large);
    const bool ended = is_blank(byte) || byte == end_of_file;
    if (!has_digits || !ended || (first == '-' && size == 0)) throw proof_fault(kind.malformed);
    return first == '-' ? -static_cast<long>(size) : static_cast<long>(size);
  }

  /// Groups of 7 bits, lowest first, of twice the size plus the sign.
  template <const number_kind& kind>
  long binary_number() {
    constexpr int width = std::bit_width(2 * kind.largest + 1);
    std::uint64_t code = 0;
    for (int shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = bytes_.peek();
      if (byte == end_of_file) throw proof_fault(cut_short);
      // Of a tenth group, only the lowest bit fits.
      if (shift >= width || (shift == 63 && byte > 1)) throw proof_fault(kind.too_large);
      bytes_.advance();
      code |= static_cast<std::uint64_t>(byte & 127) << shift;
    }
    if (code == 1) throw proof_fault(kind.negative_zero);
    if (code / 2 > kind.largest) throw proof_fault(kind.too_large);
    const auto size = static_cast<long>(code / 2);
    return code % 2 == 0 ? size : -size;
  }

  /// Over blanks and comments. Returns the next byte.
  int skip_filler() {
    while (true) {
      const int byte = bytes_.peek();
      if (byte == '\n' || byte == '\r') {
        bytes_.advance_line();
      } else if (byte == 'c') {
        bytes_.skip_rest_of_line();
      } else if (is_blank(byte)) {
        bytes_.advance();
      } else {
        return byte;
      }
    }
  }

  text_cursor& bytes_;
  bool binary_;
  std::uint64_t steps_ = 0;
};

}  // namespace bj::proofs
