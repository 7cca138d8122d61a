#include "library/io/dimacs.h"

#include <catch2/catch.hpp>
#include <limits>
#include <set>
#include <sstream>

#include "library/io/dimacs_writer.h"
#include "tests/formula/reading.h"
#include "tests/support/oracle.h"

namespace bj::testing {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view tidy_text = "p cnf 3 2\n1 -2 0\n2 3 0\n";
constexpr const char* tidy_formula = "3: 1 -2 0 2 3 0";

read_options relaxed_reading() {
  read_options options;
  options.relaxed = true;
  return options;
}

std::string widened(std::u16string_view text, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const std::uint32_t unit : text) {
    for (std::size_t byte = 0; byte < width; ++byte) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? width - 1 - byte : byte));
    }
  }
  return bytes;
}

struct bad_text {
  std::string_view text;
  input_fault code;
  long line;
  long column;
  const char* cause;
};

void check_refusal(const bad_text& example, const read_options& options) {
  INFO(example.text);
  const input_error error = error_in(example.text, options);
  CHECK(error.code == example.code);
  CHECK(error.line == example.line);
  CHECK(error.column == example.column);
  CHECK_THAT(error.what(), Catch::Contains(example.cause));
}

instance read_array(long vars, long clauses, const std::vector<long>& literals,
                    const read_options& options = {}) {
  watchdog guard;
  return read_literals(vars, clauses, literals, options, guard);
}

}  // namespace

TEST_CASE("DIMACS as it is really written reads as the clean file does") {
  const auto [form, text] = GENERATE(table<const char*, std::string_view>({
      {"clean", tidy_text},
      {"CRLF", "c x\r\np cnf 3 2\r\n1 -2 0\r\n2 3 0\r\n"},
      {"CR", "c x\rp cnf 3 2\r1 -2 0\r2 3 0\r"},
      {"UTF-8 mark", "\xEF\xBB\xBFp cnf 3 2\n1 -2 0\n2 3 0\n"},
      {"tabs, spaces and blank lines", "\n \tp \t cnf\t3   2 \n\n\n  1\t-2 0 \n\f\n2 3\t0\n\n"},
      {"comments anywhere", "c\np cnf 3 2 c 4\nC 5 0\n1 c 6\n-2 0c 7\n  c p cnf 1 1\n2 3 0\nc 8"},
      {"comments in any encoding", "c Jos\xE9 \xFF\0 \xE2\x88\xA7 %\np cnf 3 2\n1 -2 0\n2 3 0\n"sv},
      {"capitals", "P CNF 3 2\n1 -2 0\n2 3 0\n"},
      {"plus signs and leading zeros", "p cnf 03 +2\n+1 -002 0\n2 +3 00\n"},
      {"no final newline", "p cnf 3 2\n1 -2 0\n2 3 0"},
      {"clauses that span and share lines", "p cnf 3 2\n1\n-2\n0 2\n3 0\n"},
      {"all on one line", "p cnf 3 2 1 -2 0 2 3 0"},
      {"SATLIB's trailer", "p cnf 3 2\n 1 -2 0\n2 3 0\n%\n0\n\n"},
      {"a final NUL", "p cnf 3 2\n1 -2 0\n2 3 0\0"sv},
      {"a final Ctrl-Z", "p cnf 3 2\r\n1 -2 0\r\n2 3 0\r\n\x1A"},
  }));
  INFO(form);
  CHECK(shown(read_text(text)) == tidy_formula);
  CHECK(shown(read_text(text, relaxed_reading())) == tidy_formula);
}

TEST_CASE("UTF-16 and UTF-32 read as ASCII does") {
  // The bytes of U+0A0D are those of a line end.
  const std::u16string text = u"c \u0A0D 1 0 \U0001F426\r\np cnf 3 2\r\n1 -2 0\r\n2 3 0\r\n";
  for (const bool big_endian : {false, true}) {
    CHECK(shown(read_text(widened(u"\uFEFF" + text, 2, big_endian))) == tidy_formula);
    CHECK(shown(read_text(widened(u"\uFEFF" + text, 4, big_endian))) == tidy_formula);
    CHECK(shown(read_text(widened(text, 2, big_endian))) == tidy_formula);
  }
  // The low byte of U+0131 is the digit 1.
  CHECK(error_in(widened(u"\uFEFFp cnf 1 1\n\u0131 0", 2, false)).line == 2);
  CHECK(error_in(widened(u"\uFEFF" + text, 2, false) + "1").code == input_fault::file_corrupted);
}

TEST_CASE("repeated literals, tautologies and empty clauses are kept as written") {
  CHECK(shown(read_text("p cnf 2 3\n1 1 0\n2 -2 0\n0\n")) == "2: 1 1 0 2 -2 0 0");
  CHECK(oracle(read_text("p cnf 0 0\n").clauses) == verdict::satisfiable);
  CHECK(oracle(read_text("p cnf 0 1\n0\n").clauses) == verdict::unsatisfiable);
}

TEST_CASE("memory follows the variables used, not the header or the largest number") {
  const instance input = read_text("p cnf 2147483647 2\n-2147483647 7 0\n1000000 7 0\n");
  CHECK(shown(input) == "2147483647: -2147483647 7 0 1000000 7 0");
  CHECK(input.names == std::vector<long>{7, 1'000'000, 2'147'483'647});
  CHECK(input.clauses.num_vars() == 3);
}

TEST_CASE("a written formula reads back, at any density of variables") {
  random_source random(1);
  for (int round = 0; round < 60; ++round) {
    const variable vars = 1 + random.below(1U << (round / 2));
    const cnf formula = random_formula(random, vars, round % 10 == 0 ? 20'000 : 100, 0, 5);
    const instance input = read_text(to_dimacs(formula));
    std::set<long> used;
    for (const quanton literal : formula.literals()) used.insert(literal.var() + 1);
    REQUIRE((input.names == std::vector<long>(used.begin(), used.end())));
    REQUIRE(input.clauses.num_vars() == used.size());
    cnf restored(formula.num_vars());
    for (const clause_view clause : input.clauses) {
      for (const quanton literal : clause) {
        restored.push(quanton::from_dimacs(input.user_literal(literal)));
      }
      restored.close();
    }
    REQUIRE((restored == formula));
  }
}

TEST_CASE("chosen clauses are written in the user's numbering") {
  std::ostringstream out;
  write_dimacs(out, read_text("p cnf 90 3\n5 -80 0\n6 0\n0\n"), std::vector<clause_index>{0, 2});
  CHECK(out.str() == "p cnf 90 2\n5 -80 0\n0\n");
}

TEST_CASE("an ambiguous file is refused with its place and the option that reads it") {
  using enum input_fault;
  const auto [example, formula] = GENERATE(table<bad_text, const char*>({
      {{"c x\n 1 -2 0\n", dimacs_no_cnf_declaration, 2, 2, "no 'p cnf' header"}, "2: 1 -2 0"},
      {{"", dimacs_no_cnf_declaration, 1, 1, "no 'p cnf' header"}, "0:"},
      {{"p cnf 2 1\n1 -3 0\n", dimacs_bad_literal, 2, 3, "-3 is beyond the header's 2"},
       "3: 1 -3 0"},
      {{"p cnf 2 1\n1 0\n2 0\n0\n", dimacs_bad_cls_num, 3, 1, "1 clause, but the input has 3"},
       "2: 1 0 2 0 0"},
      {{"p cnf 2 2\n1 0\n", dimacs_bad_cls_num, 3, 1, "2 clauses, but the input has 1"}, "2: 1 0"},
      {{"p cnf 2 2\n1 0\n%\n2 0\n", dimacs_bad_cls_num, 3, 1, "has 1"}, "2: 1 0"},
      {{"p cnf 2 2\n1 0 2\n-1\n", dimacs_format_err, 2, 5, "does not end in 0"}, "2: 1 0 2 -1 0"},
      {{"p cnf 2 1 2\n1 0\n", dimacs_format_err, 1, 11, "third number"}, "2: 2 1 0"},
  }));
  check_refusal(example, {});
  CHECK_THAT(error_in(example.text).what(), Catch::Contains("--relaxed"));
  CHECK(shown(read_text(example.text, relaxed_reading())) == formula);
}

TEST_CASE("a file cut anywhere before its last 0 is refused") {
  for (std::size_t length = 0; length <= tidy_text.rfind('0'); ++length) {
    CHECK_THROWS_AS(read_text(tidy_text.substr(0, length)), input_error);
  }
}

TEST_CASE("broken text and other formats are refused by name, relaxed or not") {
  using enum input_fault;
  const bad_text example = GENERATE(values<bad_text>({
      {"p cnf 2 1\n1 2.5 0", parse_bad_number, 2, 4, "'.'"},
      {"p cnf 2 1\r\n\r\n1, 2 0", parse_bad_number, 3, 2, "','"},
      {"p cnf 2 1\r\r1-2 0", parse_bad_number, 3, 2, "'-'"},
      {"p cnf 2 1\n1c2 0", parse_bad_number, 2, 2, "'c'"},
      {"p cnf 2 1\n- 1 0", parse_bad_number, 2, 2, "a digit must follow"},
      {"p cnf 2 1\n1 -0", parse_bad_number, 2, 3, "-0"},
      {"p cnf 2 1\n1 two 0", parse_bad_number, 2, 3, "expected a literal"},
      {"p cnf 2 1\n\xE2\x88\x92 0", parse_bad_number, 2, 1, "0xE2, which is not ASCII"},
      {"p cnf 2 1\n18446744073709551617 0", parse_bad_number, 2, 1, "too many digits"},
      {"p cnf 2 1\n4294967297 0", dimacs_bad_literal, 2, 1, "limit of 2147483647"},
      {"p cnf 2 1\n-2147483648 0", dimacs_bad_literal, 2, 1, "limit of 2147483647"},
      {"p cnf 2 1\n1 \0\0 2 0"sv, file_corrupted, 2, 3, "0x00"},
      {"p cnf 2\n1 2 0", dimacs_format_err, 1, 8, "p cnf VARIABLES CLAUSES"},
      {"p dnf 2 1\n1 2 0", dimacs_format_err, 1, 3, "p cnf VARIABLES CLAUSES"},
      {"p cnf -2 1\n", dimacs_format_err, 1, 1, "negative"},
      {"p cnf 1 1\n1 0\np cnf 1 1\n-1 0", dimacs_format_err, 3, 1, "two files"},
      {"p cnf 2147483648 1\n", file_too_big, 1, 1, "more variables than the limit"},
      {"p cnf 1 99999999999\n", file_too_big, 1, 1, "more clauses than the limit"},
      {"<html>", dimacs_no_cnf_declaration, 1, 1, "'<'"},
      {"p wcnf 2 1 9\n9 1 0", dimacs_format_err, 1, 3, "WCNF"},
      {"c 2022\nh 1 2 0\n3 1 0", dimacs_format_err, 2, 1, "WCNF"},
      {"p cnf 2 1\na 1 0\ne 2 0\n1 2 0", dimacs_format_err, 2, 1, "QDIMACS"},
      {"p xnf 2 1\nx-1 2 0", dimacs_format_err, 1, 3, "XNF"},
      {"p inccnf\n1 0\na 1 0", dimacs_format_err, 1, 3, "iCNF"},
      {"p cnf 2 2\n1\nx 1 2 0", dimacs_format_err, 3, 1, "does not end in 0"},
      {"p cnf 2 1\nx1 y 0", parse_bad_number, 2, 4, "'y'"},
      {"p edge 2 1\ne 1 2", dimacs_format_err, 1, 3, "graph"},
      {"PK\x03\x04", dimacs_format_err, 0, 0, "zip archive"},
  }));
  check_refusal(example, {});
  check_refusal(example, relaxed_reading());
}

TEST_CASE("an error carries the counts, the literal and the character") {
  const input_error error = error_in("p cnf 4 3\n1 0\n2 -5 0\n3 0\n");
  CHECK(error.declared_vars == 4);
  CHECK(error.declared_clauses == 3);
  CHECK(error.read_clauses == 1);
  CHECK(error.bad_literal == -5);
  CHECK(error.character == '-');
}

TEST_CASE("lines and columns stay right across block boundaries") {
  for (std::size_t padding = 0; padding < 8; ++padding) {
    std::string text = "p cnf 12 30001" + std::string(padding, ' ') + "\r\n";
    for (int line = 0; line < 30'000; ++line) text += "-12 0\r\n";
    check_refusal({text + std::string(70'000, ' ') + "?", input_fault::parse_bad_number, 30'002,
                   70'001, "'?'"},
                  {});
  }
}

TEST_CASE("each limit admits its value and refuses one more") {
  read_options options = relaxed_reading();
  options.limits.clauses = 3;
  options.limits.literals = 4;
  options.limits.clause_length = 2;
  CHECK(shown(read_text("1 2 0 1 2 0 0", options)) == "2: 1 2 0 1 2 0 0");
  check_refusal({"0 0 0 0", input_fault::file_too_big, 1, 7, "more clauses"}, options);
  check_refusal({"1 2 0 1 2 0 1", input_fault::file_too_big, 1, 13, "more literals"}, options);
  check_refusal({"0 1 2 3", input_fault::dimacs_clause_too_long, 1, 3, "limit of 2"}, options);
}

TEST_CASE("an array of literals is held to the rules of a file") {
  CHECK(shown(read_array(3, 2, {1, -2, 0, 2, 3, 0})) == tidy_formula);
  CHECK(shown(read_array(1, 1, {1, -2, 0, 2, 3}, relaxed_reading())) == tidy_formula);
  CHECK(error_from([] { read_array(3, 2, {1, 0}); }).code == input_fault::dimacs_bad_cls_num);
  CHECK(error_from([] { read_array(3, 1, {1}); }).code == input_fault::dimacs_format_err);
  constexpr long lowest = std::numeric_limits<long>::min();
  const input_error error = error_from([&] { read_array(3, 2, {1, 0, 2, lowest, 0}); });
  CHECK(error.bad_literal == lowest);
  CHECK(error.line == 2);
  CHECK(error.column == 4);
}

}  // namespace bj::testing
