#pragma once

#include <string>

#include "library/io/instance_builder.h"
#include "library/io/text_cursor.h"

namespace bj {

/// The grammar of DIMACS CNF. It goes by tokens: only a comment and the header know of lines.
class dimacs_parser {
 public:
  dimacs_parser(source_ptr text, const read_options& options, instance_builder& builder);

  /// Hands the header and all literals to the builder, and returns where the formula ends.
  input_place parse();

 private:
  void read_header();
  long read_header_count();
  void read_clauses_on_header_line();
  void read_literal();
  long read_number(const input_place& start);
  /// In lower case, with '?' for what is not printable ASCII, and cut short if it is long.
  std::string read_word();
  /// Stays on the line. Returns the byte that it stops at.
  int skip_blanks();
  void skip_padding();
  void skip_trailer();
  [[noreturn]] void refuse_number(const std::string& cause);
  [[noreturn]] void refuse_word();

  text_cursor text_;
  instance_builder& builder_;
  bool relaxed_;
};

}  // namespace bj
