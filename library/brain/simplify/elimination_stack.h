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

  /// Takes `var` out, with `clauses`: all neurons that have it and are not learned.
  void eliminate(variable var, std::span<const neuron_ref> clauses);
  /// Puts an eliminated variable back, and those that its clauses need. Returns them. At the root.
  std::vector<variable> restore(variable var);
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
  std::vector<quanton> literals_;
  /// The size of one that was restored is 0.
  std::vector<saved_clause> clauses_;
  std::size_t num_restored_ = 0;
  /// For each eliminated variable, where its clauses begin, if it has any.
  std::vector<std::size_t> first_clause_;
};

}  // namespace bj
