#include "library/io/dimacs_parser.h"

#include <limits>
#include <utility>

#include "library/io/foreign_formats.h"

namespace bj {
namespace {

/// Old DOS programs end a text file with it.
constexpr int control_z = 0x1A;
/// So many digits always fit in a `long`.
constexpr int most_digits = std::numeric_limits<long>::digits10;
/// Enough of a word to recognise it in a message.
constexpr std::size_t longest_word = 24;

bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }
bool is_blank(int byte) { return byte == ' ' || byte == '\t' || byte == '\v' || byte == '\f'; }
bool is_line_end(int byte) { return byte == '\n' || byte == '\r'; }
bool is_padding(int byte) { return byte == '\0' || byte == control_z; }
bool is_printable(int byte) { return byte >= ' ' && byte <= '~'; }
bool starts_number(int byte) { return is_digit(byte) || byte == '-' || byte == '+'; }
bool starts_comment(int byte) { return byte == 'c' || byte == 'C'; }
bool ends_token(int byte) {
  return is_blank(byte) || is_line_end(byte) || is_padding(byte) ||
         byte == text_cursor::end_of_text;
}

std::string describe_byte(int byte) {
  if (byte == text_cursor::end_of_text) return "the end of the input";
  if (is_line_end(byte)) return "the end of the line";
  if (is_printable(byte)) return {'\'', static_cast<char>(byte), '\''};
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
                             instance_builder& builder)
    : text_(std::move(text), options.limits.filler), builder_(builder), relaxed_(options.relaxed) {}

input_place dimacs_parser::parse() {
  for (;;) {
    const int byte = skip_blanks();
    if (starts_number(byte)) {
      read_literal();
    } else if (is_line_end(byte)) {
      text_.advance_line();
    } else if (starts_comment(byte)) {
      text_.skip_rest_of_line();
    } else if (byte == 'p' || byte == 'P') {
      read_header();
    } else if (is_padding(byte)) {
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
  if (read_word() != "p") throw malformed_header(start);
  if (builder_.declared() || builder_.clauses_begun() != 0) {
    throw input_error(input_fault::dimacs_format_err,
                      "a header in the middle of the formula; were two files joined?", start);
  }
  skip_blanks();
  const input_place format_start = text_.place();
  const std::string format = read_word();
  if (const auto other = format_with_header(format)) throw foreign_format(*other, format_start);
  if (format != "cnf") throw malformed_header(format_start);
  const long vars = read_header_count();
  const long clauses = read_header_count();
  builder_.declare(vars, clauses, start);
  read_clauses_on_header_line();
}

long dimacs_parser::read_header_count() {
  if (!starts_number(skip_blanks())) throw malformed_header(text_.place());
  return read_number(text_.place());
}

void dimacs_parser::read_clauses_on_header_line() {
  if (!starts_number(skip_blanks())) return;
  const input_place first = text_.place();
  const long number = read_number(first);
  // On its own it looks like the third field of some other format's header.
  if (!starts_number(skip_blanks()) && number != 0 && !relaxed_) {
    throw doubtful_input(input_fault::dimacs_format_err,
                         "the header has a third number, which would be taken as a literal", first);
  }
  builder_.add(number, first);
}

inline void dimacs_parser::read_literal() {
  const input_place start = text_.start_token();
  builder_.add(read_number(start), start);
}

inline long dimacs_parser::read_number(const input_place& start) {
  const bool negative = start.character == '-';
  if (!is_digit(start.character)) text_.advance();
  long value = 0;
  int digits = 0;
  int byte = text_.peek();
  for (; is_digit(byte); byte = text_.peek()) {
    if (++digits > most_digits) {
      throw input_error(input_fault::parse_bad_number, "this number has too many digits", start);
    }
    value = 10 * value + (byte - '0');
    text_.advance();
  }
  if (digits == 0) refuse_number("a digit must follow the sign");
  if (!ends_token(byte) && !(value == 0 && starts_comment(byte))) {
    refuse_number("a blank must follow a number");
  }
  if (value == 0 && negative) {
    throw input_error(input_fault::parse_bad_number,
                      "-0 is not a literal: variables count from 1, and 0 ends a clause", start);
  }
  return negative ? -value : value;
}

std::string dimacs_parser::read_word() {
  std::string word;
  for (int byte = text_.peek(); !ends_token(byte) && word.size() < longest_word;
       byte = text_.peek()) {
    if (byte >= 'A' && byte <= 'Z') byte += 'a' - 'A';
    word += is_printable(byte) ? static_cast<char>(byte) : '?';
    text_.advance();
  }
  return word;
}

inline int dimacs_parser::skip_blanks() {
  int byte = text_.peek();
  for (; is_blank(byte); byte = text_.peek()) text_.advance();
  return byte;
}

/// Padding may only end the text. Elsewhere it stands where data was lost.
void dimacs_parser::skip_padding() {
  const input_place start = text_.place();
  for (int byte = text_.peek(); byte != text_cursor::end_of_text; byte = text_.peek()) {
    if (!ends_token(byte)) {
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
  if (const auto other = format_with_line(read_word())) throw foreign_format(*other, start);
  if (builder_.declared() || builder_.clauses_begun() != 0) {
    throw input_error(input_fault::parse_bad_number, "expected a literal, not " + found, start);
  }
  throw input_error(input_fault::dimacs_no_cnf_declaration,
                    "expected a 'p cnf' header or a comment that starts with 'c', not " + found,
                    start);
}

}  // namespace bj
