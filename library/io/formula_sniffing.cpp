#include "library/io/formula_sniffing.h"

#include <sys/stat.h>

#include "library/io/decompression.h"
#include "library/io/dimacs_words.h"
#include "library/io/foreign_formats.h"
#include "library/io/text_decoding.h"

namespace bj {
namespace {

/// Clauses with no header are a proof if one is deleted, or if the last is empty.
bool reads_as_formula(text_cursor& text) {
  bool is_inside_clause = false;
  bool ends_in_clause = false;
  for (;;) {
    const int byte = dimacs::skip_blanks(text);
    if (byte == text_cursor::end_of_text || byte == '%') return ends_in_clause;
    if (dimacs::is_line_end(byte) || dimacs::is_padding(byte)) {
      text.advance();
      continue;
    }
    if (dimacs::starts_comment(byte)) {
      text.skip_rest_of_line();
      continue;
    }
    text.start_token();
    const std::string word = dimacs::read_word(text);
    if (word == "0") {
      ends_in_clause = std::exchange(is_inside_clause, false);
    } else if (dimacs::starts_number(byte) || dimacs::starts_xor(byte)) {
      ends_in_clause = is_inside_clause = true;
    } else {
      // A binary proof may start with these, and a quantified formula has a header.
      const bool may_be_proof = word == "a" || word == "d" || word == "s";
      return word == "p" || (!may_be_proof && format_with_line(word).has_value());
    }
  }
}

}  // namespace

bool holds_formula(const std::string& path, watchdog& guard) {
  struct stat file {};
  if (::stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return false;
  try {
    const input_limits limits;
    text_cursor text(decoded_text(decompressed(open_file(path, guard), limits, guard)),
                     limits.filler);
    return reads_as_formula(text);
  } catch (const input_error&) {
    // Such as an archive, or a file that may not be read.
    return file.st_size > 0;
  }
}

}  // namespace bj
