#include "library/io/formula_sniffing.h"

#include <sys/stat.h>

#include "library/io/decompression.h"
#include "library/io/dimacs_words.h"

namespace bj {
namespace {

/// Whether its first steps each start with the mark of one, and end in a NUL.
bool starts_as_binary_proof(text_cursor& bytes) {
  constexpr int steps_looked_at = 16;
  for (int step = 0; step < steps_looked_at; ++step) {
    if (bytes.peek() == text_cursor::end_of_text) return true;
    if (bytes.peek() != 'a' && bytes.peek() != 'd') return false;
    for (; bytes.peek() != 0; bytes.advance()) {
      // A solver that was stopped leaves a step unfinished.
      if (bytes.peek() == text_cursor::end_of_text) return step > 0;
      bytes.start_token();
    }
    bytes.advance();
  }
  return true;
}

/// Clauses with no header are a proof if one is deleted, or if the last is empty.
bool reads_as_text_proof(text_cursor& text) {
  bool is_inside_clause = false;
  bool ends_in_empty_clause = false;
  for (;;) {
    const int byte = dimacs::skip_blanks(text);
    if (byte == text_cursor::end_of_text) return ends_in_empty_clause;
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
    if (!dimacs::starts_number(byte)) {
      return word == "d" && !is_inside_clause && dimacs::starts_number(dimacs::skip_blanks(text));
    }
    ends_in_empty_clause = word == "0" && !is_inside_clause;
    is_inside_clause = word != "0";
  }
}

}  // namespace

bool holds_formula(const std::string& path, watchdog& guard) {
  struct stat file {};
  if (::stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return false;
  try {
    const input_limits limits;
    const auto contents = [&] { return decompressed(open_file(path, guard), limits, guard); };
    text_cursor bytes(contents(), limits.filler);
    if (starts_as_binary_proof(bytes)) return false;
    text_cursor text(contents(), limits.filler);
    return !reads_as_text_proof(text);
  } catch (const input_error&) {
    // Such as an archive, or a file that may not be read.
    return file.st_size > 0;
  }
}

}  // namespace bj
