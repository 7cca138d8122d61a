#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/simplify/excerpt.h"
#include "library/brain/simplify/occurrence_index.h"

namespace bj {

/// One round of sweeping on clauses. Most variables that are constant, or equal to another, are so
/// because of the clauses near them. So it takes those around a variable as an excerpt. Models of
/// that rule most candidates out, and short searches prove the rest (as Kissat does: Biere,
/// Fazekas, Fleury and Froleyks).
///
/// Unlike the circuit engine it needs no gates, and it sees what the search has made of the
/// formula.
class local_sweeper {
 public:
  /// An excerpt is to have so many variables. At the root, when settled.
  local_sweeper(brain& state, std::size_t size, random_source& random);

  /// Sweeps the variables that are not flagged as swept, for about `effort`. Tells
  /// whether none is left.
  bool run(ticks effort);

 private:
  static constexpr variable outside = 0xFFFFFFFF;

  void sweep_around(variable centre);
  void gather(variable centre);
  variable admit(variable var);
  verdict ask(excerpt& part, clause_view clause);
  bool examine(excerpt& part, variable pivot);
  verdict separate(excerpt& part, quanton one, quanton other);
  void sweep_readers_again(variable var);

  brain& brain_;
  std::size_t size_;
  random_source& random_;
  occurrence_index index_;
  ticks limit_ = 0;
  /// The next is the last.
  std::vector<variable> pending_;
  /// It equals another variable, which stands for both.
  std::vector<bool> is_merged_;

  /// Of the excerpt: the brain's variables, the nearest first, and their places among those.
  std::vector<variable> members_;
  std::vector<variable> places_;
  cnf clauses_;
  std::vector<clause_id> ids_;
  /// For each member, its literal that the first model made true, and a hash of the models in which
  /// that was false.
  std::vector<quanton> usual_;
  std::vector<std::uint64_t> exceptions_;
};

}  // namespace bj
