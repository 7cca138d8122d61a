#include "library/io/dimacs_parser.h"

#include <limits>
#include <utility>

#include "library/io/dimacs_words.h"
#include "library/io/foreign_formats.h"

namespace bj {
namespace {

/// So many digits always fit in a `long`.
constexpr int most_digits = std::numeric_limits<long>::digits10;

std::string describe_byte(int byte) {
  if (byte == text_cursor::end_of_text) return "the end of the input";
  if (dimacs::is_line_end(byte)) return "the end of the line";
  if (dimacs::is_printable(byte)) return {'\'', static_cast<char>(byte), '\''};
  constexpr std::string_view digits = "0123456789ABCDEF";
  return std::string("byte 0x") + digits[byte / 16] + digits[byte % 16] +
         (byte > 127 ? ", which is not ASCII" : "");
}

input_error foreign_format(std::string_view format, const input_place& at) {
  return {input_fault::dimacs_format_err, "this is " + std::string(format) + ", not DIMACS CNF",
          at};
}

input_error malformed_header(const input_place& at) {
  return {input_fault::dimacs_format_err, "the header must read 'p cnf VARIABLES CLAUSES'", at};
}

}  // namespace

dimacs_parser::dimacs_parser(source_ptr text, const read_options& options,
                             instance_builder& builder, input_warnings& warnings, watchdog& guard)
    : text_(std::move(text), options.limits.filler),
      builder_(builder),
      warnings_(warnings),
      directives_(text_, options.directives, warnings, guard),
      guard_(guard),
      takes_queries_(options.take_query != nullptr) {}

instance dimacs_parser::parse() {
  const input_place end = read_to_end();
  const long declared_shown = settle_third_number();
  instance result = builder_.finish(end, guard_);
  result.question = directives_.finish(result.user_vars(), declared_shown);
  return result;
}

long dimacs_parser::settle_third_number() {
  if (!third_number_) return 0;
  const long number = *third_number_;
  // A 0 is also an empty clause, so there the number of clauses decides.
  if (directives_.has_projection() && (number > 0 || (number == 0 && builder_.has_all_clauses()))) {
    return number;
  }
  if (number != 0) {
    warnings_.forgive(input_fault::dimacs_format_err,
                      "the header has a third number, which would be taken as a literal",
                      "it starts the first clause", third_place_);
  }
  builder_.add_first(number, third_place_, guard_);
  return 0;
}

input_place dimacs_parser::read_to_end() {
  for (;;) {
    const int byte = dimacs::skip_blanks(text_);
    if (dimacs::starts_number(byte)) {
      read_literal();
    } else if (dimacs::is_line_end(byte)) {
      text_.advance_line();
    } else if (dimacs::starts_comment(byte)) {
      directives_.read_comment();
    } else if (byte == 'p' || byte == 'P') {
      read_header();
    } else if (dimacs::starts_xor(byte)) {
      read_xor_line();
    } else if (byte == 'a' && builder_.is_incremental()) {
      read_query();
    } else if (dimacs::is_padding(byte)) {
      skip_padding();
    } else if (byte == '%' || byte == text_cursor::end_of_text) {
      const input_place end = text_.place();
      skip_trailer();
      return end;
    } else {
      refuse_word();
    }
  }
}

void dimacs_parser::read_header() {
  const input_place start = text_.start_token();
  if (dimacs::read_word(text_) != "p") throw malformed_header(start);
  if (!builder_.is_empty()) {
    throw input_error(input_fault::dimacs_format_err,
                      "a header in the middle of the formula; were two files joined?", start);
  }
  dimacs::skip_blanks(text_);
  const input_place format_start = text_.place();
  const std::string format = dimacs::read_word(text_);
  if (const auto other = format_with_header(format)) throw foreign_format(*other, format_start);
  if (format == "inccnf") {
    if (takes_queries_) return builder_.declare_incremental();
    throw input_error(input_fault::dimacs_format_err,
                      "this is an incremental problem (iCNF), which has many answers, and so goes "
                      "only with a plain solve that reports each, and no core, proof or count",
                      format_start);
  }
  if (format != "cnf") throw malformed_header(format_start);
  const long vars = read_header_count();
  const long clauses = read_header_count();
  builder_.declare(vars, clauses, start);
  read_clauses_on_header_line();
}

long dimacs_parser::read_header_count() {
  if (!dimacs::starts_number(dimacs::skip_blanks(text_))) throw malformed_header(text_.place());
  return read_number(text_.place());
}

void dimacs_parser::read_clauses_on_header_line() {
  if (!dimacs::starts_number(dimacs::skip_blanks(text_))) return;
  const input_place first = text_.place();
  const long number = read_number(first);
  // On its own it may count the variables of a projection, which only the rest can tell.
  if (!dimacs::starts_number(dimacs::skip_blanks(text_))) {
    third_number_ = number;
    third_place_ = first;
    return;
  }
  builder_.add(number, first);
}

inline void dimacs_parser::read_literal() {
  const input_place start = text_.start_token();
  builder_.add(read_number(start), start);
}

void dimacs_parser::read_xor_line() {
  const input_place start = text_.start_token();
  if (builder_.is_incremental()) {
    throw input_error(input_fault::dimacs_format_err, "an incremental problem takes no XOR lines",
                      start);
  }
  builder_.add_xor(read_up_to_zero("XOR line", start), start);
}

void dimacs_parser::read_query() {
  builder_.add_query(read_up_to_zero("'a' line", text_.start_token()));
}

/// From the letter that starts a line of literals. That must end on the same line.
std::vector<long> dimacs_parser::read_up_to_zero(const char* what, const input_place& start) {
  if (builder_.inside_clause()) {
    throw input_error(input_fault::dimacs_format_err,
                      std::string("the clause before this ") + what + " does not end in 0", start);
  }
  text_.advance();
  std::vector<long> literals;
  for (;;) {
    const int byte = dimacs::skip_blanks(text_);
    const input_place at = text_.start_token();
    if (dimacs::ends_token(byte) || dimacs::starts_comment(byte)) {
      warnings_.forgive(input_fault::dimacs_format_err,
                        std::string("this ") + what + " does not end in 0", "it is taken as it is",
                        start);
      return literals;
    }
    if (!dimacs::starts_number(byte)) refuse_number("expected a literal");
    const long literal = read_number(at);
    if (literal == 0) return literals;
    literals.push_back(literal);
    builder_.admit(literal, literals.size(), at);
  }
}

inline long dimacs_parser::read_number(const input_place& start) {
  const bool negative = start.character == '-';
  if (!dimacs::is_digit(start.character)) text_.advance();
  long value = 0;
  int digits = 0;
  int byte = text_.peek();
  for (; dimacs::is_digit(byte); byte = text_.peek()) {
    if (++digits > most_digits) {
      throw input_error(input_fault::parse_bad_number, "this number has too many digits", start);
    }
    value = 10 * value + (byte - '0');
    text_.advance();
  }
  if (digits == 0) refuse_number("a digit must follow the sign");
  if (!dimacs::ends_token(byte) && !(value == 0 && dimacs::starts_comment(byte))) {
    refuse_number("a blank must follow a number");
  }
  if (value == 0 && negative) {
    throw input_error(input_fault::parse_bad_number,
                      "-0 is not a literal: variables count from 1, and 0 ends a clause", start);
  }
  return negative ? -value : value;
}

/// Padding may only end the text. Elsewhere it stands where data was lost.
void dimacs_parser::skip_padding() {
  const input_place start = text_.place();
  for (int byte = text_.peek(); byte != text_cursor::end_of_text; byte = text_.peek()) {
    if (!dimacs::ends_token(byte)) {
      throw input_error(input_fault::file_corrupted,
                        describe_byte(start.character) + " has no place in DIMACS text", start);
    }
    text_.advance();
  }
}

/// What follows a `%` is read all the same, since a compressed stream has its checksum at the end.
void dimacs_parser::skip_trailer() {
  while (text_.peek() != text_cursor::end_of_text) text_.advance();
}

void dimacs_parser::refuse_number(const std::string& cause) {
  throw input_error(input_fault::parse_bad_number, cause + ", not " + describe_byte(text_.peek()),
                    text_.place());
}

void dimacs_parser::refuse_word() {
  const input_place start = text_.place();
  const std::string found = describe_byte(text_.peek());
  if (const auto other = format_with_line(dimacs::read_word(text_)))
    throw foreign_format(*other, start);
  if (!builder_.is_empty()) {
    throw input_error(input_fault::parse_bad_number, "expected a literal, not " + found, start);
  }
  throw input_error(input_fault::dimacs_no_cnf_declaration,
                    "expected a 'p cnf' header or a comment that starts with 'c', not " + found,
                    start);
}

}  // namespace bj
