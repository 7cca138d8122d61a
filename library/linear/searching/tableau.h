#pragma once

#include <vector>

#include "library/linear/combining/elimination.h"

namespace bj::linear {

/// Propagates all that follows from some parities, by the method of Han and Jiang. Each row has a
/// variable that no other has. When that gets a value, an open one takes its place, so a row with
/// one open variable is all there is to find, and going back undoes nothing.
class tableau {
 public:
  /// The system has solutions. The search has only its variables below `num_shared`, by those same
  /// numbers.
  tableau(const congruences& system, variable num_shared, watchdog& guard);

  /// As for a theory.
  void propagate(clause_view trail, cnf& reasons);

  std::size_t num_rows() const { return basics_.size(); }
  /// What the system says of the shared variables.
  congruences shared_part() const;
  /// Gives values to the variables that the search has not.
  void complete(model& values) const;

 private:
  using word = packed_matrix::word;

  void explain(std::size_t row, variable forced, cnf& reasons) const;

  variable num_shared_;
  watchdog& guard_;
  /// Each row has a bit for each variable, and then one for the constant. They add up to 0.
  packed_matrix rows_;
  std::vector<variable> basics_;
  /// The same for the rows that define the other variables, which come first in these.
  packed_matrix defining_;
  std::vector<variable> defined_;
  variable num_vars_;
  /// Which variables are open, and which true, now and at the last call.
  packed_matrix state_;
  bool was_quiet_ = false;
};

}  // namespace bj::linear
