#include "library/solver/user_model.h"

#include <algorithm>
#include <cstdlib>

namespace bj {
namespace {

long name_of(long literal) { return std::labs(literal); }

}  // namespace

/// Of the first `used` variables of `values`, those whose user's literal is not 0.
template <class namer>
std::vector<long> user_model::listed(variable used, const model& values,
                                     const namer& user_literal) const {
  long named = 0;
  for (variable var = 0; var < used; ++var) named += user_literal(quanton(var, false)) != 0 ? 1 : 0;
  const bool lists_unused = declared_vars_ - named <= most_unused_variables;
  std::vector<long> list((lists_unused ? declared_vars_ : named) + 1);
  for (long name = 1; lists_unused && name <= declared_vars_; ++name) list[name - 1] = -name;
  long next = 0;
  for (variable var = 0; var < used; ++var) {
    const long literal = user_literal(quanton(var, !values[var]));
    if (literal != 0) list[lists_unused ? name_of(literal) - 1 : next++] = literal;
  }
  if (!lists_unused) std::ranges::sort(list.begin(), list.end() - 1, {}, name_of);
  return list;
}

user_model::user_model(const instance& input, const model& values)
    : declared_vars_(input.user_vars()) {
  const auto used = std::ranges::upper_bound(input.names, declared_vars_) - input.names.begin();
  literals_ = listed(static_cast<variable>(used), values,
                     [&](quanton literal) { return input.user_literal(literal); });
}

const long* user_model::literals() const {
  if (literals_.empty()) {
    literals_ = listed(static_cast<variable>(values_.size()), values_,
                       [this](quanton literal) { return names_->user_literal(literal); });
  }
  return literals_.data();
}

long user_model::value(long literal) const {
  if (literal == 0 || literal > declared_vars_ || literal < -declared_vars_) return 0;
  const long name = name_of(literal);
  if (names_) {
    const std::optional<quanton> own = names_->find(static_cast<std::int32_t>(name));
    return own && own->var() < values_.size() && values_[own->var()] ? name : -name;
  }
  const auto found =
      std::ranges::lower_bound(literals_.begin(), literals_.end() - 1, name, {}, name_of);
  return *found == name ? name : -name;
}

}  // namespace bj
