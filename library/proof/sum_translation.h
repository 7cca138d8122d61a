#pragma once

#include <deque>

#include "library/formula/arithmetic.h"
#include "library/proof/diagrams.h"

namespace bj::proofs {

/// Writes the arithmetic of one derivation as DRAT. Each defined variable becomes the root of a
/// diagram, and a sum becomes additions of two diagrams at a time. None of those clauses rests on
/// the formula, so they need no condition.
class sum_translation {
 public:
  /// The kernel must have accepted `counting`. `names` has the formula's variables, and gets the
  /// defined ones. All must outlive it.
  sum_translation(drat_output& out, const arithmetic& counting, substitution& names,
                  watchdog& guard);

  /// After this, unit propagation refutes the facts.
  void derive(const arithmetic::sum& step);

 private:
  /// That the form is at least the bound, or congruent to it, with the diagram of that.
  struct constraint {
    linear_form form;
    std::int64_t bound = 0;
    diagrams::edge holds = quanton::truth();

    void add(std::int64_t times, quanton literal);
    void tidy(std::int64_t modulus);
    /// Its bound is nearer to its largest value than to its least. A diagram is about as wide as
    /// the lesser of those distances, so like is best added to like.
    bool is_limit() const;
  };

  constraint stated_by(const term& fact, std::int64_t modulus) const;
  constraint added(constraint one, const constraint& other, std::int64_t modulus);

  constraint total_of(std::deque<constraint> waiting, std::int64_t modulus);

  const arithmetic& counting_;
  variable first_defined_;
  diagrams diagrams_;
  /// For each definition.
  std::vector<diagrams::edge> roots_;
  watchdog& guard_;
};

}  // namespace bj::proofs
