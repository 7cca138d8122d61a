#pragma once

#include <cstdint>
#include <vector>

#include "library/brain/brain.h"

namespace bj {

/// A neuron in the list of one of its literals.
struct occurrence {
  neuron_ref ref;
  /// Has the bit of each of its variables, and maybe more.
  std::uint32_t signature;
};

inline std::uint32_t signature_of(const neuron& cell) {
  std::uint32_t signature = 0;
  for (const quanton literal : cell) signature |= std::uint32_t{1} << (literal.var() % 32);
  return signature;
}

/// For each literal, the neurons that have it and are not learned. While there is an index, those
/// change only through it, and any change needs the brain to be unwatched.
class occurrence_index {
 public:
  using list = literal_lists<occurrence>::list;

  explicit occurrence_index(brain& state);

  /// May hold removed neurons.
  const list& raw(quanton literal) const { return lists_[literal]; }
  /// Holds no removed neuron, until the next one is removed.
  const list& operator[](quanton literal);
  std::uint32_t count(quanton literal) const { return counts_[literal.code()]; }

  /// Derives a clause from the hints.
  void add(clause_view clause, id_view hints);
  void remove(neuron_ref ref);
  /// The same as remove(), for a neuron that the caller will remove from the brain itself.
  void forget(neuron_ref ref);
  /// Drops `literal` from a neuron, by resolving it with the clause `other`.
  void strengthen(neuron_ref ref, quanton literal, clause_id other);
  /// Applies the new units to the indexed neurons. Tells whether the formula is still unrefuted.
  bool propagate();

  /// Neurons that are new or shorter. Its reader empties it.
  std::vector<neuron_ref> changed;
  /// Variables that lost an occurrence, with repeats. Its reader empties it.
  std::vector<variable> relieved;

 private:
  void enter(neuron_ref ref);

  brain& brain_;
  literal_lists<occurrence> lists_;
  std::vector<std::uint32_t> counts_;
  std::size_t propagated_ = 0;
};

}  // namespace bj
