#pragma once

#include <unordered_set>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/linear/row.h"

namespace bj::linear {

/// The rows that have been recovered from one formula, each once.
class row_pool {
 public:
  /// Tells whether it is new.
  bool add(row found);
  /// Adds as rows the clauses of which half the literals work against a bound, and then those of
  /// which all work against a row. It leaves out those that are `covered`.
  void add_clauses(const cnf& formula, const std::vector<bool>& covered, watchdog& guard);
  /// For one that could not be proved. It keeps its position, but is in none of the lists below.
  void discard(std::uint32_t index) { is_discarded_[index] = true; }
  bool is_discarded(std::uint32_t index) const { return is_discarded_[index]; }

  const row& operator[](std::uint32_t index) const { return rows_[index]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(rows_.size()); }
  /// The literals that all rows count.
  std::size_t num_terms() const { return num_terms_; }

  /// By variable, whether it is one of some encoding's own.
  std::vector<bool> inner_variables(variable num_vars) const;
  std::vector<std::uint32_t> bounds() const;
  std::vector<std::uint32_t> parities() const;
  /// Whether the parities leave few variables free. Those of a circuit each define a new one, from
  /// others that are free, and so elimination finds little in them.
  bool are_parities_tight(variable num_vars) const;
  /// Pairs of bounds that together say how many literals are true.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> equations(watchdog& guard) const;

 private:
  std::vector<row> rows_;
  std::vector<bool> is_discarded_;
  std::unordered_set<std::uint64_t> known_;
  std::size_t num_terms_ = 0;
};

}  // namespace bj::linear
