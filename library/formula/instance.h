#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "library/formula/clause_range.h"
#include "library/formula/counting_question.h"

namespace bj {

/// A line that asks for an odd number of its literals to be true.
struct xor_line {
  /// In the user's numbering.
  std::vector<long> literals;
  clause_range clauses;
};

/// A user's formula. Variables are renumbered without gaps, so that memory follows those in use.
struct instance {
  /// One clause for each of the user's, in order and as written. Then those of the XOR lines.
  cnf clauses;
  /// The user's number for each variable of `clauses`, ascending.
  std::vector<long> names;
  /// The variable count that the user declared, or the largest name if that is more.
  long declared_vars = 0;
  std::vector<xor_line> xor_lines{};  // NOLINT(*-member-init)
  /// So many of the declared variables, the last, only serve to write those lines as clauses.
  long helper_vars = 0;
  /// What its directives ask, if they were read.
  counting_question question{};
  /// What the reader let pass. Each is to follow the name of the input, as in ":3:1: ...".
  std::vector<std::string> warnings{};  // NOLINT(*-member-init)

  long user_vars() const { return declared_vars - helper_vars; }
  /// Those that stand for no XOR line.
  clause_index plain_clauses() const {
    return xor_lines.empty() ? clauses.size() : xor_lines.front().clauses.first;
  }
  /// The user's *lines* are the plain clauses, and then the XOR lines.
  clause_index num_lines() const {
    return plain_clauses() + static_cast<clause_index>(xor_lines.size());
  }
  clause_index line_of(clause_index clause) const {
    if (clause < plain_clauses()) return clause;
    const auto found = std::ranges::partition_point(
        xor_lines, [clause](const xor_line& line) { return line.clauses.end <= clause; });
    return plain_clauses() + static_cast<clause_index>(found - xor_lines.begin());
  }
  clause_range clauses_of(clause_index line) const {
    if (line < plain_clauses()) return {line, line + 1};
    return xor_lines[line - plain_clauses()].clauses;
  }
  long user_literal(quanton literal) const {
    return literal.negative() ? -names[literal.var()] : names[literal.var()];
  }
};

}  // namespace bj
