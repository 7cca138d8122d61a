#include "library/io/dimacs_writer.h"

#include <array>
#include <charconv>
#include <ostream>
#include <sstream>

namespace bj {
namespace {

/// Formats numbers itself: a stream is slower, and its locale may group digits.
class clause_printer {
 public:
  clause_printer(std::ostream& out, long vars, std::size_t clauses)
      : out_(out), text_("p cnf " + std::to_string(vars) + " " + std::to_string(clauses) + "\n") {}

  void print(long literal) {
    std::array<char, sizeof "-9223372036854775808"> digits{};
    const char* end = std::to_chars(digits.begin(), digits.end(), literal).ptr;
    text_.append(digits.data(), end - digits.data());
    text_ += literal == 0 ? '\n' : ' ';
    if (text_.size() >= block_size) flush();
  }
  void print(clause_view clause, const instance& input) {
    for (const quanton literal : clause) print(input.user_literal(literal));
    print(0);
  }
  void print(const xor_line& line) {
    text_ += 'x';
    for (const long literal : line.literals) print(literal);
    print(0);
  }
  void flush() {
    out_.write(text_.data(), static_cast<std::streamsize>(text_.size()));
    text_.clear();
  }

 private:
  static constexpr std::size_t block_size = 1U << 16;
  std::ostream& out_;
  std::string text_;
};

}  // namespace

void write_dimacs(std::ostream& out, const cnf& formula) {
  clause_printer printer(out, formula.num_vars(), formula.size());
  for (const clause_view clause : formula) {
    for (const quanton literal : clause) printer.print(literal.dimacs());
    printer.print(0);
  }
  printer.flush();
}

void write_clauses(std::ostream& out, const instance& input) {
  clause_printer printer(out, input.declared_vars, input.clauses.size());
  for (const clause_view clause : input.clauses) printer.print(clause, input);
  printer.flush();
}

void write_dimacs(std::ostream& out, const instance& input, std::span<const clause_index> chosen) {
  clause_printer printer(out, input.user_vars(), chosen.size());
  for (const clause_index line : chosen) {
    if (line < input.plain_clauses()) {
      printer.print(input.clauses[line], input);
    } else {
      printer.print(input.xor_lines[line - input.plain_clauses()]);
    }
  }
  printer.flush();
}

std::string to_dimacs(const cnf& formula) {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);
  write_dimacs(out, formula);
  return std::move(out).str();
}

}  // namespace bj
