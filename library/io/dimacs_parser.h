#pragma once

#include <optional>
#include <string>

#include "library/io/directive_reader.h"
#include "library/io/instance_builder.h"
#include "library/io/text_cursor.h"

namespace bj {

/// The grammar of DIMACS CNF. It goes by tokens: only a comment and the header know of lines.
class dimacs_parser {
 public:
  dimacs_parser(source_ptr text, const read_options& options, instance_builder& builder,
                input_warnings& warnings, watchdog& guard);

  instance parse();

 private:
  /// Hands the header and all literals to the builder, and returns where the formula ends.
  input_place read_to_end();
  /// Returns it if it counts shown variables. Otherwise it goes to the clauses.
  long settle_third_number();
  void read_header();
  long read_header_count();
  void read_clauses_on_header_line();
  void read_literal();
  void read_xor_line();
  void read_query();
  std::vector<long> read_up_to_zero(const char* what, const input_place& start);
  long read_number(const input_place& start);
  void skip_padding();
  void skip_trailer();
  [[noreturn]] void refuse_number(const std::string& cause);
  [[noreturn]] void refuse_word();

  text_cursor text_;
  instance_builder& builder_;
  input_warnings& warnings_;
  directive_reader directives_;
  watchdog& guard_;
  bool takes_queries_;
  /// Of the header.
  std::optional<long> third_number_;
  input_place third_place_;
};

}  // namespace bj
