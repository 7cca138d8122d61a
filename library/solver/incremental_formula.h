#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "library/formula/instance.h"
#include "library/search/lasting_search.h"
#include "library/solver/variable_names.h"

namespace bj {

/// A formula that is given clause by clause, in the user's numbering, and the search that lasts
/// through its solves. Each call that takes literals throws call_error for a number that is none.
/// One that throws has added no clause.
class incremental_formula {
 public:
  /// `guard` must outlive it, and is the watchdog of every solve.
  explicit incremental_formula(watchdog& guard) : search_(clauses_, guard) {}
  incremental_formula(const incremental_formula&) = delete;
  incremental_formula& operator=(const incremental_formula&) = delete;

  void add_clause(std::span<const long> literals);
  /// Each ends in 0.
  void add_clauses(std::span<const long> literals);
  /// The user's variable n is variable n - 1 of `added`.
  void add(const cnf& added);
  /// The helpers of its XOR lines get no number, so that no later clause can meet them.
  void add(const instance& added);

  /// The search's literals for these. Their variables now belong to the formula.
  std::vector<quanton> internal(std::span<const long> literals);
  std::vector<long> external(clause_view literals) const;
  /// The formula with a unit clause for each of `units`, as the reader of DIMACS would give it:
  /// with the helpers numbered last.
  instance with_units(std::span<const long> units, watchdog& guard) const;

  /// The largest variable.
  long num_vars() const { return num_vars_; }
  const cnf& clauses() const { return clauses_; }
  /// They only grow.
  std::shared_ptr<const variable_names> names() const { return names_; }
  lasting_search& search() { return search_; }

  /// `receive` gets each learned clause of up to `longest` literals, with a 0 after them, unless
  /// it has a helper.
  void on_learned(std::size_t longest, std::function<void(std::int32_t*)> receive);

 private:
  template <class action>
  void add_all_or_none(std::size_t clauses, std::size_t literals, const action& add_them);
  quanton internal(long literal);

  std::shared_ptr<variable_names> names_ = std::make_shared<variable_names>();
  long num_vars_ = 0;
  cnf clauses_;
  lasting_search search_;
  std::vector<std::int32_t> learned_;
};

/// Throws call_error unless each is a literal, or with `may_be_zero` a 0.
void require_literals(std::span<const long> numbers, bool may_be_zero = false);

}  // namespace bj
