#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "library/formula/quanton.h"

namespace bj {

/// Numbers a user's variables without gaps as they turn up, so that memory follows those in use.
/// A user's literal is never 0 or the most negative number.
class variable_names {
 public:
  /// Nothing if its variable has not turned up.
  std::optional<quanton> find(std::int32_t literal) const;
  quanton find_or_add(std::int32_t literal);
  /// A variable that is the solver's own.
  variable add_unnamed();

  bool is_named(variable var) const { return names_[var] != 0; }
  /// 0 if its variable has no name.
  std::int32_t user_literal(quanton literal) const {
    return literal.negative() ? -names_[literal.var()] : names_[literal.var()];
  }

 private:
  static constexpr variable absent = ~variable{0};

  std::vector<std::int32_t> names_;
  /// By name. It takes the names that are not far beyond the number of variables.
  std::vector<variable> near_;
  std::unordered_map<std::uint32_t, variable> far_;
};

}  // namespace bj
