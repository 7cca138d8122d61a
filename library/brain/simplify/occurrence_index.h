#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"
#include "library/brain/literal_lists.h"

namespace bj {

/// A neuron in the list of one of its literals.
struct occurrence {
  neuron_ref ref;
  /// Has the bit of each of its variables, and maybe more.
  std::uint32_t signature;
};

inline std::uint32_t signature_of(clause_view clause) {
  std::uint32_t signature = 0;
  for (const quanton literal : clause) signature |= std::uint32_t{1} << (literal.var() % 32);
  return signature;
}

/// The clauses that have one literal, copied without it.
struct pivot_clauses {
  cnf rests;
  std::vector<clause_id> ids;
  /// no_neuron for a binary clause.
  std::vector<neuron_ref> refs;

  clause_index size() const { return rests.size(); }
};

/// For each literal, the neurons that have it and are not learned. While there is an index, those
/// and the binary clauses change only through it.
class occurrence_index {
 public:
  /// The brain must be unwatched and clean.
  explicit occurrence_index(brain& state);

  /// May hold removed neurons.
  const literal_lists<occurrence>::list& operator[](quanton literal) const {
    return lists_[literal];
  }
  /// Of a free variable, with its binary clauses.
  std::uint32_t count(quanton literal) const { return counts_[literal.code()]; }
  /// Once all units are propagated.
  void gather(quanton pivot, pivot_clauses& found);

  /// Derives a clause from the hints.
  void add(clause_view clause, id_view hints);
  void remove(neuron_ref ref);
  void remove_binary(quanton literal, watch entry);
  /// For a variable that is about to be eliminated, which takes its binary clauses along.
  void remove_all(const pivot_clauses& gathered);
  /// Drops `literal` from a neuron, by resolving it with the clause `other`.
  void strengthen(neuron_ref ref, quanton literal, clause_id other);
  /// Applies the new units. Tells whether the formula is still unrefuted.
  bool propagate();

  struct binary_clause {
    quanton literal;
    watch entry;
  };
  /// Clauses that are new or shorter, and may be gone by now. Their reader empties these.
  std::vector<neuron_ref> changed;
  std::vector<binary_clause> new_binaries;
  /// Variables that lost an occurrence, with repeats. Its reader empties it.
  std::vector<variable> relieved;

 private:
  void enter(neuron_ref ref);
  void enter_binary(clause_view clause, clause_id id);
  void uncount(quanton literal);
  void propagate_to(neuron_ref ref);

  brain& brain_;
  std::vector<std::uint32_t> counts_;
  literal_lists<occurrence> lists_;
  std::size_t propagated_ = 0;
};

}  // namespace bj
