#include "library/models/list_models.h"

#include <limits>

#include "library/formula/assertion.h"
#include "library/kernel/model_check.h"
#include "library/models/model_walk.h"
#include "library/models/weighting.h"

namespace bj {
namespace {

/// The last value of listed_model::unused_values.
std::uint64_t all_unused_true(const instance& problem) {
  const long unused = unused_variables(problem);
  if (unused >= std::numeric_limits<std::uint64_t>::digits) {
    return std::numeric_limits<std::uint64_t>::max();
  }
  return (std::uint64_t{1} << unused) - 1;
}

}  // namespace

ticks ticks_to_hand_over(const instance& problem) {
  return 4 + problem.clauses.size() / 4 + problem.clauses.num_vars() / 8;
}

listing_result list_models(const instance& problem, const search_help& help,
                           const std::function<bool(const listed_model&)>& receive,
                           watchdog& guard) {
  const std::uint64_t last_unused_values = all_unused_true(problem);
  // The receiver's time counts too, and it will mostly go through every variable.
  const auto receiving = static_cast<ticks>(20 + num_shown(problem));
  std::uint64_t models = 0;
  try {
    model_walk walk(problem.clauses, shown_variables(problem), help, guard);
    while (walk.advance() == model_walk::arrival::at_model) {
      guard.poll(problem.clauses.num_literals() / 4);
      BJ_REQUIRE(satisfies(walk.values(), problem.clauses));
      listed_model found{problem, walk.values(), 0};
      do {
        guard.poll(receiving);
        ++models;
        if (!receive(found)) return {listing_end::declined, models};
      } while (found.unused_values++ != last_unused_values);
    }
  } catch (const stopped&) {
    return {listing_end::expired, models};
  }
  return {listing_end::complete, models};
}

}  // namespace bj
