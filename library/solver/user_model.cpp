#include "library/solver/user_model.h"

#include <algorithm>
#include <cstdlib>

namespace bj {

user_model::user_model(const instance& input, const model& values)
    : declared_vars_(input.declared_vars) {
  const auto used = static_cast<long>(input.names.size());
  const bool list_unused = declared_vars_ - used <= most_unused_variables;
  literals_.reserve((list_unused ? declared_vars_ : used) + 1);
  const auto list_unused_below = [&](long name) {
    while (list_unused && static_cast<long>(literals_.size()) + 1 < name) {
      literals_.push_back(-static_cast<long>(literals_.size()) - 1);
    }
  };
  for (variable var = 0; var < used; ++var) {
    list_unused_below(input.names[var]);
    literals_.push_back(input.user_literal(quanton(var, !values[var])));
  }
  list_unused_below(declared_vars_ + 1);
  literals_.push_back(0);
}

long user_model::value(long literal) const {
  if (literal == 0 || literal > declared_vars_ || literal < -declared_vars_) return 0;
  const long name = std::labs(literal);
  const auto found = std::partition_point(literals_.begin(), literals_.end() - 1,
                                          [name](long listed) { return std::labs(listed) < name; });
  return *found == name ? name : -name;
}

}  // namespace bj
