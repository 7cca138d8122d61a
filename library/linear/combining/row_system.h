#pragma once

#include <optional>
#include <vector>

#include "library/linear/combining/elimination.h"
#include "library/linear/row_pool.h"

namespace bj::linear {

/// The equations among the rows of a pool, modulo one prime. All it takes and gives is in the
/// numbering of the pool and its formula.
class row_system {
 public:
  /// Parities count only modulo 2.
  row_system(const row_pool& pool, std::uint32_t modulus, watchdog& guard);

  bool empty() const { return rows_.empty(); }
  std::uint32_t modulus() const { return solver_.system().modulus; }
  ticks cost() const { return solver_.cost(); }
  /// Whether its matrices would take too much memory.
  bool is_too_large() const;
  std::optional<row_sum> run() { return in_rows(solver_.run()); }

  // For after a run that has found nothing.
  /// Rows that make a false sum with this equation: that `count` of the literals are true.
  std::optional<row_sum> refute(clause_view literals, std::uint32_t count);
  /// Clauses of one or two literals that all its solutions seem to meet, among the variables that
  /// `matter`.
  cnf likely_facts(const std::vector<bool>& matter) const;
  /// Modulo 2: the true literals of a random solution.
  std::vector<quanton> solution(random_source& random) const;

 private:
  congruences gather(const row_pool& pool, std::uint32_t modulus);
  std::optional<row_sum> in_rows(const std::optional<std::vector<multiple>>& equations) const;

  watchdog& guard_;
  /// For each equation, its row and that of its other half. A parity has its own twice.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> rows_;
  excerpt_builder numbering_;
  elimination solver_;
};

}  // namespace bj::linear
