#pragma once

#include <optional>
#include <vector>

#include "library/formula/big_int.h"

namespace bj {

struct fraction {
  big_int numerator;
  /// Positive.
  big_int denominator = 1;
};

/// Which models a user wants listed or counted, in the user's numbering.
struct counting_question {
  struct variable_weights {
    long name = 0;
    fraction if_true;
    fraction if_false;
  };

  /// With a projection, the variables that it shows, ascending. Models that agree on them are one.
  std::optional<std::vector<long>> shown;
  /// Whether a model counts as the product of the weights of its shown literals.
  bool weighted = false;
  /// Ascending, and only of shown variables. Any other literal weighs 1.
  std::vector<variable_weights> weights;

  /// As the model counting competition names it.
  const char* type() const {
    if (shown) return weighted ? "pwmc" : "pmc";
    return weighted ? "wmc" : "mc";
  }
};

}  // namespace bj
