#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/brain.h"

namespace bj {

/// The clauses of the variables that were taken out of the formula. What is left implies all their
/// resolvents, so those of one variable never ask for both its values, and a model is completed by
/// going through them from the last variable to the first. They are put back if the caller mentions
/// the variable again (Nadel, Ryvchin and Strichman, 2012).
class elimination_stack {
 public:
  explicit elimination_stack(brain& state) : brain_(state) {}

  /// Keeps a clause of the variable that the brain is about to eliminate: `pivot`, and the rest.
  /// All of them must come in a row.
  void save(quanton pivot, clause_view rest, clause_id id);
  /// Puts back an outer variable, and those that its clauses need. Returns their inner numbers. At
  /// the root.
  std::vector<variable> restore(variable var);
  /// For the outer variables.
  void complete(model& values) const;
  /// Appends the clauses with which repair() does the same.
  void write_repairs(cnf& repairs) const;

 private:
  struct saved_clause {
    /// In literals_. The first literal is the eliminated variable's.
    std::size_t start;
    std::uint32_t size;
    clause_id id;
  };

  clause_view literals(const saved_clause& clause) const {
    return clause_view(literals_).subspan(clause.start, clause.size);
  }
  void drop_restored();

  brain& brain_;
  /// Of outer variables.
  std::vector<quanton> literals_;
  /// The size of one that was restored is 0.
  std::vector<saved_clause> clauses_;
  std::size_t num_restored_ = 0;
  /// For each eliminated variable, where its clauses begin, if it has any.
  std::vector<clause_index> first_clause_;
};

}  // namespace bj
