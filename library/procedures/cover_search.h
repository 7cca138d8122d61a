#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/procedures/cover_matrix.h"
#include "library/procedures/procedure.h"

namespace bj {

/// The exact search for a cover. It takes a literal from the uncovered clause that has the fewest
/// left, and tries it and then its negation. Each dead end is a clause of the formula, and the two
/// sides of a choice resolve, so the tree of a failed search is a resolution proof.
class cover_search {
 public:
  /// `formula` has at most 32 variables. Only a search that `records` can be asked for evidence.
  cover_search(const cnf& formula, bool records, watchdog& guard);

  /// A model, or nothing if there is none. Counts dead ends in `laps`. Throws `stopped`.
  std::optional<model> run(std::uint64_t& laps);
  /// After run() has found no model.
  refutation_evidence evidence() const;

 private:
  /// One bit for each literal code.
  using literal_set = std::uint64_t;

  /// A clause that the choices made so far falsify.
  struct objection {
    literal_set literals = 0;
    /// A clause of the formula, or after those a position in `resolvents_`.
    std::size_t source = 0;
  };
  struct resolvent {
    literal_set literals;
    std::size_t first_parent;
    std::size_t second_parent;
  };
  struct choice {
    quanton literal;
    /// Why the opposite literal failed, if it was tried.
    std::optional<objection> first_side;
  };

  std::optional<clause_index> tightest_uncovered_clause();
  void choose(const choice& next);
  bool turn_back();

  const cnf& formula_;
  bool records_;
  watchdog& guard_;
  cover_matrix matrix_;
  joint_vectors covered_;
  std::vector<literal_set> clauses_;
  std::vector<choice> choices_;
  literal_set false_literals_ = 0;
  objection latest_;
  std::vector<resolvent> resolvents_;
};

}  // namespace bj
