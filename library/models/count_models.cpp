#include "library/models/count_models.h"

#include <algorithm>

#include "library/models/model_counter.h"

namespace bj {

std::optional<std::string> count_models(const instance& problem, const counting_options& options,
                                        skeleton& store, watchdog& guard,
                                        counting_counters& counters) {
  mpz_class models;
  try {
    models = model_counter(problem.clauses, options, store, guard, counters).run();
  } catch (const stopped&) {
    return std::nullopt;
  }
  const long unused = std::max(0L, problem.declared_vars - long{problem.clauses.num_vars()});
  if (models == 0) return "0";
  if (unused > most_doublings_written_out) {
    return models.get_str() + "*2^" + std::to_string(unused);
  }
  models <<= unused;
  return models.get_str();
}

}  // namespace bj
