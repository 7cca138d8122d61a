#pragma once

#include <cstdint>
#include <functional>

#include "library/formula/instance.h"
#include "library/formula/watchdog.h"
#include "library/models/search_help.h"

namespace bj {

/// One model of a user's formula, over all the variables that it shows. It takes no memory for
/// those that occur in no clause, and is valid only during the call that receives it.
struct listed_model {
  const instance& problem;
  /// For the variables of `problem.clauses`, and checked against them.
  const model& values;
  /// The values of the first 64 other shown variables, lowest bit first. No listing lives to change
  /// more.
  std::uint64_t unused_values;

  /// Calls `visit(literal)` with the true literal of each shown variable, from the lowest up.
  template <class visitor>
  void each_literal(const visitor& visit) const {
    std::uint64_t unused = unused_values;
    std::size_t used = 0;
    const auto visit_variable = [&](long name) {
      while (used < problem.names.size() && problem.names[used] < name) ++used;
      if (used < problem.names.size() && problem.names[used] == name) {
        visit(values[used] ? name : -name);
      } else {
        visit((unused & 1) != 0 ? name : -name);
        unused >>= 1;
      }
    };
    if (problem.question.shown) {
      for (const long name : *problem.question.shown) visit_variable(name);
    } else {
      for (long name = 1; name <= problem.user_vars(); ++name) visit_variable(name);
    }
  }
};

enum class listing_end : std::uint8_t {
  /// Every model was handed over.
  complete,
  /// The receiver returned false.
  declined,
  /// The watchdog expired; it knows why.
  expired,
};

struct listing_result {
  listing_end end = listing_end::complete;
  /// The calls of the receiver.
  std::uint64_t models = 0;
};

/// The least that a listing spends on checking one model and handing it over.
ticks ticks_to_hand_over(const instance& problem);

/// Hands each model to `receive` once, for as long as that returns true. No model is kept.
/// Throws std::bad_alloc and assertion_failure.
listing_result list_models(const instance& problem, const search_help& help,
                           const std::function<bool(const listed_model&)>& receive,
                           watchdog& guard);

}  // namespace bj
