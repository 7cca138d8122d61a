#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"

namespace bj {

/// What a set of assumptions that fail together makes of a literal.
enum class need : std::uint8_t {
  /// It is not in the set.
  none,
  undecided,
  /// Without it the rest do not fail.
  proved,
};

/// Shows assumptions to be needed without a search, by model rotation (Marques-Silva and Lynce,
/// 2011). A model that breaks only one assumption shows that one to be needed, and with a variable
/// flipped it often breaks only another. The walk goes on from there (Belov and Marques-Silva,
/// 2011), also through those that were known to be needed (Wieringa, 2012).
class model_rotator {
 public:
  /// Both must outlive it. Clauses that are added later must not have a variable that it may flip.
  model_rotator(const cnf& formula, watchdog& guard);

  /// `values` is a model in which all assumptions of `needs`, by literal code, hold but `broken`.
  /// It stops once it has found nothing for about the `work` that the model took. Throws `stopped`.
  void rotate(model values, quanton broken, std::vector<need>& needs, ticks work);

 private:
  /// A state of the walk, in which all assumptions hold.
  struct stop {
    /// The literal that was made true to get here.
    quanton flipped;
    std::vector<clause_index> false_clauses;
    /// Of the first of those: how many literals have been tried.
    std::uint32_t tried = 0;
  };

  bool is_false(clause_index index) const;
  void set_true(quanton literal) { values_[literal.var()] = !literal.negative(); }
  std::optional<stop> flip(quanton literal, const stop& from, const std::vector<need>& needs);
  bool may_break(quanton assumed);

  const cnf& formula_;
  watchdog& guard_;
  flat_lists<clause_index> occurrences_;
  model values_;
  /// The assumptions of which each, if false, would make all the false clauses true.
  std::vector<quanton> culprits_;
  /// By clause: the last rotation that has stopped there.
  std::vector<std::uint32_t> visited_;
  std::uint32_t round_ = 0;
};

}  // namespace bj
