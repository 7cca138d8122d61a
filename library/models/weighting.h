#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"

namespace bj {

/// By variable of `problem.clauses`, whether its question shows it.
std::vector<bool> shown_variables(const instance& problem);
/// All that it shows, whether they occur in a clause or not.
long num_shown(const instance& problem);
/// The shown variables that occur in no clause.
long unused_variables(const instance& problem);

/// A user's projection and weights, as whole factors of the formula's own literals.
///
/// A variable's two weights are c * a and c * b, for a fraction c and whole numbers a and b without
/// a common divisor. Every model has one of its literals, so c goes into the scale of the whole
/// count, and a search needs only a and b. With equal weights both are 1, as with none.
class weighting {
 public:
  /// What turns the weighted sum over the formula's variables into the user's count.
  struct scale {
    /// Each number, and how often it is a factor.
    std::map<big_int, std::uint64_t> above;
    std::map<big_int, std::uint64_t> below;
    /// The shown variables that have no clause and no weight.
    long doublings = 0;
  };

  weighting(const instance& problem, watchdog& guard);

  bool is_shown(variable var) const { return shown_[var]; }
  const std::vector<bool>& shown() const { return shown_; }
  bool weighs_any() const { return factors_.size() > 1; }
  /// Whether a formula with models may still come to 0.
  bool may_cancel() const;

  /// Equal factors have equal ranks. That of 1 is 0, and the others ascend with their values.
  std::uint32_t rank(quanton literal) const { return ranks_[literal.code()]; }
  const big_int& factor_of_rank(std::uint32_t rank) const { return factors_[rank]; }
  const big_int& factor(quanton literal) const { return factors_[rank(literal)]; }
  /// Whether it is shown, and both of its literals have the factor 1.
  bool is_plain(variable var) const {
    return shown_[var] && rank({var, false}) == 0 && rank({var, true}) == 0;
  }
  /// What a shown variable that is in no clause multiplies a count by.
  big_int both_factors(variable var) const;

  /// Multiplies `value` by the factors of all of `literals`.
  void weigh(big_int& value, clause_view literals, watchdog& guard) const;

  const scale& outside() const { return outside_; }

 private:
  std::vector<bool> shown_;
  std::vector<std::uint32_t> ranks_;
  std::vector<big_int> factors_{1};
  scale outside_;
};

}  // namespace bj
