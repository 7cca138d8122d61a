#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"
#include "skeleton/skeleton.h"

namespace bj {

/// How many clauses of each of eight ranges of length hold a literal, one byte each, up to 127.
using literal_degrees = std::uint64_t;

/// Whether each count of `outer` is at least that of `inner`.
inline bool covers(literal_degrees outer, literal_degrees inner) {
  constexpr std::uint64_t high_bits = 0x8080808080808080;
  return (((outer | high_bits) - inner) & high_bits) == high_bits;
}

/// The invariants of a formula that can only grow when clauses are added. They rule out most places
/// where a core cannot be.
struct clause_shapes {
  /// `clauses` must outlive it, and have no repeats or tautologies.
  clause_shapes(const cnf& clauses, watchdog& guard);

  /// Whether `literal` occurs, with each sign, at least as `other`'s `inner` does.
  bool could_be(quanton literal, const clause_shapes& other, quanton inner) const {
    return covers(degrees[literal.code()], other.degrees[inner.code()]) &&
           covers(degrees[(~literal).code()], other.degrees[(~inner).code()]);
  }
  /// Whether there are enough clauses of each length to hold `other`.
  bool could_hold(const clause_shapes& other) const;

  const cnf& formula;
  flat_lists<clause_index> holding;
  std::vector<literal_degrees> degrees;
  std::map<std::size_t, clause_index> lengths;
};

/// The coarsest of these invariants, by which the skeleton lists cores.
core_profile profile_of(const cnf& formula);

}  // namespace bj
