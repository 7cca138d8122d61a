#pragma once

#include <string>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/counting_question.h"

namespace bj {

/// A user's formula. Variables are renumbered without gaps, so that memory follows those in use.
struct instance {
  /// One clause for each of the user's, in order and as written.
  cnf clauses;
  /// The user's number for each variable of `clauses`, ascending.
  std::vector<long> names;
  /// The variable count that the user declared, or the largest name if that is more.
  long declared_vars = 0;
  /// What its directives ask, if they were read.
  counting_question question{};
  /// What the reader let pass. Each is to follow the name of the input, as in ":3:1: ...".
  std::vector<std::string> warnings{};

  long user_literal(quanton literal) const {
    return literal.negative() ? -names[literal.var()] : names[literal.var()];
  }
};

}  // namespace bj
