#pragma once

#include <limits>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj {

/// A formula as exact 3-SAT: three different variables in every clause, ascending.
///
/// A short clause is padded with variables of the formula, in both signs. A long one is split with
/// added variables, each of which stands for the end of a clause; clauses that end alike share
/// them. A formula of under three variables gets added ones that stand for nothing, so for false.
struct exact_form {
  static constexpr clause_index no_origin = std::numeric_limits<clause_index>::max();

  cnf clauses;
  /// For each clause, the source's clause that it came from. Those that only define an added
  /// variable have no origin.
  std::vector<clause_index> origins;
  /// The variables below this are the source's.
  variable source_vars = 0;
  /// For each added variable, the source's literals whose disjunction it stands for.
  cnf meanings;

  bool added(variable var) const { return var >= source_vars; }
  clause_view meaning(variable var) const { return meanings[var - source_vars]; }
};

/// Sorts a clause and drops repeated literals. False for a tautology.
bool tidy(std::vector<quanton>& literals);

/// Throws too_large_for_procedure if that would take more than `most_variables`, and `stopped`.
exact_form make_exact_form(const cnf& source, variable most_variables, watchdog& guard);

}  // namespace bj
