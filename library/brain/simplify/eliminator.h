#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "library/brain/simplify/elimination_stack.h"
#include "library/brain/simplify/gate_finder.h"
#include "library/brain/simplify/occurrence_index.h"
#include "library/brain/simplify/subsumer.h"

namespace bj {

/// One round of bounded variable elimination. Replacing a variable's clauses by all their
/// resolvents keeps the formula satisfiable or not (Davis and Putnam, 1960), and pays if they are
/// few. Where some of the clauses define the variable, the resolvents that have one of those as a
/// parent imply all others (Eén and Biere, 2005).
class eliminator {
 public:
  /// The brain must be unwatched and clean. Each elimination may add `growth` clauses.
  eliminator(brain& state, const deducing_options& options, elimination_stack& stack,
             std::uint64_t growth);

  /// Works until the meter reaches `limit`. Tells whether nothing was left to try.
  bool run(ticks limit);

 private:
  using ranked_variable = std::pair<std::uint64_t, variable>;

  void eliminate_all(ticks limit);
  std::uint64_t cost(variable var) const;
  void schedule(variable var);
  void schedule_relieved();
  void try_to_eliminate(variable var);
  bool resolve_all(bool has_gate);
  bool resolve(clause_index positive, clause_index negative);

  brain& brain_;
  const deducing_options& options_;
  elimination_stack& stack_;
  std::uint64_t growth_;
  occurrence_index index_;
  subsumer subsumer_;
  gate_finder gates_;

  /// Cheapest first. Of the entries for a variable, only that at its cost in `queued_at_` counts.
  std::priority_queue<ranked_variable, std::vector<ranked_variable>, std::greater<>> queue_;
  std::vector<std::uint64_t> queued_at_;
  std::vector<std::uint8_t> marked_;
  variable_clauses sides_;
  /// The resolvents so far: their literals in a row, and for each its end and its hints.
  struct resolvent {
    std::size_t end;
    std::array<clause_id, 2> hints;
  };
  std::vector<quanton> literals_;
  std::vector<resolvent> resolvents_;
};

}  // namespace bj
