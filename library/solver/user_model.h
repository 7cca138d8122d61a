#pragma once

#include <memory>
#include <vector>

#include "library/formula/instance.h"
#include "library/solver/variable_names.h"

namespace bj {

/// A model as users get it: true literals in their numbering, ascending by variable.
class user_model {
 public:
  /// A header may declare billions of variables that no clause has. They are listed, as false,
  /// only if there are no more than this.
  static constexpr long most_unused_variables = 1 << 20;

  user_model(const instance& input, const model& values);
  /// It makes no list until one is asked for, since a caller may want only a few values.
  user_model(std::shared_ptr<const variable_names> names, model values, long declared_vars)
      : declared_vars_(declared_vars), names_(std::move(names)), values_(std::move(values)) {}

  /// Ends in 0.
  const long* literals() const;
  /// `literal` if it is true, its negation if it is false, and 0 if it is not a declared
  /// variable's.
  long value(long literal) const;

 private:
  template <class namer>
  std::vector<long> listed(variable used, const model& values, const namer& user_literal) const;

  long declared_vars_;
  mutable std::vector<long> literals_;
  std::shared_ptr<const variable_names> names_;
  model values_;
};

}  // namespace bj
