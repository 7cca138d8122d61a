#pragma once

#include <optional>
#include <vector>

#include "library/formula/watchdog.h"
#include "library/linear/combining/packed_matrix.h"
#include "library/linear/row.h"

namespace bj::linear {

/// For each list of literals, how many are true, up to a multiple of a prime.
struct congruences {
  std::uint32_t modulus = 2;
  excerpt counted;
  std::vector<std::uint32_t> counts;
};

/// Gaussian elimination. Most variables of a sparse system can be solved for, one equation each,
/// once a few others are left free. Only the equations that remain, over those few, are dense. That
/// is the lazy elimination of Genuzio, Ottaviano and Vigna.
class elimination {
 public:
  /// Makes the plan, in linear time.
  elimination(congruences given, watchdog& guard);

  const congruences& system() const { return system_; }
  /// About what run() takes.
  ticks cost() const;
  std::size_t bytes() const;
  /// Equations that add up to a false one, if there are any.
  std::optional<std::vector<multiple>> run();

  // These are for after a run that has found none. Literals are in the system's numbering.
  /// Equations that make a false one with this: that `count` of the literals are true.
  std::optional<std::vector<multiple>> refute(clause_view literals, std::uint32_t count);
  /// For each variable, its values in so many random solutions. The last row is all ones.
  packed_matrix solutions(std::size_t count, random_source& random) const;

 private:
  struct solved {
    std::uint32_t equation;
    quanton literal;
  };
  struct pivot {
    std::uint32_t equation;
    std::size_t column;
  };

  void plan();
  void prepare();
  std::uint32_t negated(std::uint64_t value) const {
    return static_cast<std::uint32_t>((system_.modulus - value % system_.modulus) %
                                      system_.modulus);
  }
  void solve_in(packed_matrix& values, std::size_t ones) const;
  void reduce(clause_view literals, std::uint32_t count);
  std::vector<multiple> equations_behind(clause_view literals) const;

  congruences system_;
  watchdog& guard_;
  std::vector<variable> free_;
  /// Each rests on free variables and earlier ones.
  std::vector<solved> solved_;
  std::vector<std::uint32_t> remaining_;
  /// A row for each variable and one for the number 1. It has a column for each free variable, and
  /// one for that number.
  packed_matrix values_;
  /// A row for each pivot, and the next is worked on. After those columns come the multiples of the
  /// pivots' equations that have gone into it.
  packed_matrix dense_;
  std::vector<pivot> pivots_;
};

}  // namespace bj::linear
