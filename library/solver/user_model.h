#pragma once

#include <vector>

#include "library/formula/instance.h"

namespace bj {

/// A model as users get it: true literals in their numbering, ascending by variable.
class user_model {
 public:
  /// A header may declare billions of variables that no clause has. They are listed, as false,
  /// only if there are no more than this.
  static constexpr long most_unused_variables = 1 << 20;

  user_model(const instance& input, const model& values);

  /// Ends in 0.
  const long* literals() const { return literals_.data(); }
  /// `literal` if it is true, its negation if it is false, and 0 if it is not a declared
  /// variable's.
  long value(long literal) const;

 private:
  std::vector<long> literals_;
  long declared_vars_;
};

}  // namespace bj
