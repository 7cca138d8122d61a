#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/procedures/short_clause.h"

namespace bj {

/// Müller's Algorithm C, alone. Each of the eight clauses on three variables rules out one
/// assignment of them. The paper calls it active while that assignment is still allowed; an
/// inactive clause follows from the formula.
///
/// The paper tests a clause against every two triples. This class reaches the same fixed point by
/// testing it against every fourth variable v: some value of v must agree with active clauses on
/// the three triples that v forms with two of the clause's variables. docs/procedures.md has the
/// argument. Four variables are looked at again only when one of their 32 clauses has become
/// inactive, so the time is O(n^4).
class algorithm_c {
 public:
  /// Two inactive clauses that resolve, on `pivot`, to a subset of the clause in question. Each was
  /// inactive before that one.
  struct reason {
    variable pivot = 0;
    /// Without the pivot: first the one in which it is positive.
    std::array<short_clause, 2> sides;
  };

  /// `formula` is exact 3-SAT with at least three variables. Only one that `records` has reasons.
  algorithm_c(const cnf& formula, bool records, watchdog& guard);

  /// Runs to the fixed point, and returns the paper's claim. Throws `stopped`.
  verdict run();

  /// For a full clause.
  bool active(const short_clause& clause) const { return !emptied_ && holds_bit(masks_, clause); }
  bool active_at_start(const short_clause& clause) const { return holds_bit(first_masks_, clause); }
  std::uint64_t count_active() const { return emptied_ ? 0 : count_bits(masks_); }
  std::uint64_t count_active_at_start() const { return count_bits(first_masks_); }
  std::uint64_t possible_clauses() const { return signs_per_triple * masks_.size(); }
  /// A clause's position among the possible ones.
  static std::size_t position_of(const short_clause& clause) {
    return signs_per_triple * index_of({clause[0].var(), clause[1].var(), clause[2].var()}) +
           signs_of(clause);
  }

  /// A triple that has lost all its clauses. The paper's loops go on to deactivate every other
  /// clause; here that is implied, and those have no reasons.
  const std::optional<variable_triple>& emptied() const { return emptied_; }
  /// For a full clause that run() deactivated.
  reason reason_for(const short_clause& clause) const;

 private:
  static constexpr std::size_t signs_per_triple = 8;
  /// The active clauses of a triple, by signs_of().
  using mask = std::uint8_t;
  /// Four variables, ascending.
  using quadruple = std::array<variable, 4>;

  static std::size_t index_of(const variable_triple& triple) {
    const std::size_t middle = triple[1];
    const std::size_t last = triple[2];
    return last * (last - 1) * (last - 2) / 6 + middle * (middle - 1) / 2 + triple[0];
  }
  /// Bit i is set if literal i is negative: the assignment that the clause rules out.
  static unsigned signs_of(const short_clause& clause) {
    return (clause[0].negative() ? 1U : 0U) | (clause[1].negative() ? 2U : 0U) |
           (clause[2].negative() ? 4U : 0U);
  }
  static bool holds_bit(const std::vector<mask>& masks, const short_clause& clause) {
    const std::size_t position = position_of(clause);
    return ((masks[position / signs_per_triple] >> (position % signs_per_triple)) & 1) != 0;
  }
  static std::uint64_t count_bits(const std::vector<mask>& masks);

  void narrow(const variable_triple& triple, mask kept);
  void revise(const quadruple& vars);

  variable num_vars_;
  watchdog& guard_;
  std::vector<mask> masks_;
  std::vector<mask> first_masks_;
  /// The triples that have lost a clause since their quadruples were last revised.
  std::deque<variable_triple> work_list_;
  std::vector<bool> listed_;
  /// By position_of(): a pivot, and for each of its signs the literal that it replaces.
  std::vector<std::uint16_t> reasons_;
  std::optional<variable_triple> emptied_;
};

}  // namespace bj
