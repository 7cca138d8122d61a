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
  void append(const logged_clauses& more) {
    for (clause_index at = 0; at < more.size(); ++at) add(more.clauses[at], more.ids[at]);
  }
  void clear() {
    clauses.clear();
    ids.clear();
  }
  clause_index size() const { return clauses.size(); }

  cnf clauses;
  std::vector<clause_id> ids;
};

}  // namespace bj
