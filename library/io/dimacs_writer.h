#pragma once

#include <iosfwd>
#include <span>
#include <string>

#include "library/formula/cnf.h"
#include "library/formula/instance.h"

namespace bj {

/// Writes a header and one clause a line, with variable 0 as 1. The caller checks `out` afterwards.
void write_dimacs(std::ostream& out, const cnf& formula);

/// Writes all clauses in the user's numbering, those that stand for XOR lines too.
void write_clauses(std::ostream& out, const instance& input);

/// Writes the `chosen` clauses and XOR lines as the user gave them. See instance::line_of().
void write_dimacs(std::ostream& out, const instance& input, std::span<const clause_index> chosen);

/// What write_dimacs() writes.
std::string to_dimacs(const cnf& formula);

}  // namespace bj
