#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace bj {

/// Why a formula was refused. Each has the name and the value of a bj_error_t.
enum class input_fault : std::uint8_t {
  instance_cannot_load = 5,
  file_cannot_open = 6,
  file_corrupted = 7,
  file_too_big = 8,
  path_too_long = 9,
  parse_bad_number = 11,
  dimacs_no_cnf_declaration = 12,
  dimacs_bad_cls_num = 13,
  dimacs_format_err = 14,
  dimacs_bad_literal = 17,
  dimacs_clause_too_long = 18,
};

/// Where a token starts, and its first byte.
struct input_place {
  long line = 0;
  long column = 0;
  char character = 0;
};

/// Thrown by the readers. what() is the cause alone, in ASCII, to follow `file:line:column: `.
struct input_error : std::runtime_error {
  input_error(input_fault fault, const std::string& cause, const input_place& at = {})
      : runtime_error(cause),
        code(fault),
        line(at.line),
        column(at.column),
        character(at.character) {}

  input_fault code;
  /// Both count from 1, the column in bytes. They are 0 for a fault that has no place. In an array
  /// of literals, the line is the clause's number and the column the position in the array.
  long line;
  long column;
  /// The byte at that place, or 0.
  char character;
  long declared_vars = 0;
  long declared_clauses = 0;
  long read_clauses = 0;
  long bad_literal = 0;
};

}  // namespace bj
