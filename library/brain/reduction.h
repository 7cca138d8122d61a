#pragma once

#include <vector>

#include "library/formula/clause_id.h"

namespace bj {

/// Clauses with their ids in a proof log. None has a variable twice.
struct logged_clauses {
  void add(clause_view clause, clause_id id) {
    clauses.add(clause);
    ids.push_back(id);
  }
  void clear() {
    clauses.clear();
    ids.clear();
  }
  clause_index size() const { return clauses.size(); }

  cnf clauses;
  std::vector<clause_id> ids;
};

/// What an engine has made of a formula, in the formula's numbering. Its clauses follow from the
/// formula by steps in the solve's log, and are never removed from that.
struct reduction {
  /// It has a model only if the formula has one.
  logged_clauses rest;
  /// repair() with these makes that model.
  cnf repairs;
  /// Literals that are best refuted one after the other.
  std::vector<quanton> goals;
};

}  // namespace bj
