#include "library/models/list_models.h"

#include <algorithm>
#include <limits>

#include "library/formula/assertion.h"
#include "library/kernel/model_check.h"
#include "library/models/model_walk.h"

namespace bj {
namespace {

/// The last value of listed_model::unused_values.
std::uint64_t all_unused_true(const instance& problem) {
  const long unused = std::max(0L, problem.declared_vars - long{problem.clauses.num_vars()});
  if (unused >= std::numeric_limits<std::uint64_t>::digits) {
    return std::numeric_limits<std::uint64_t>::max();
  }
  return (std::uint64_t{1} << unused) - 1;
}

}  // namespace

listing_result list_models(const instance& problem,
                           const std::function<bool(const listed_model&)>& receive,
                           watchdog& guard) {
  const std::uint64_t last_unused_values = all_unused_true(problem);
  // The receiver's time counts too, and it will mostly go through every variable.
  const auto receiving = static_cast<ticks>(20 + problem.declared_vars);
  std::uint64_t models = 0;
  try {
    for (model_walk walk(problem.clauses, guard); walk.advance();) {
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
