#include "library/search/engine_table.h"

#include <array>

#include "library/search/solve_counters.h"
#include "library/training/training_search.h"

namespace bj {
namespace {

template <class kind>
std::unique_ptr<engine> make_engine(training_context& context) {
  return std::make_unique<kind>(context);
}

constexpr auto engine_rows = std::to_array<engine_row>({
    {make_engine<training_search>, &solve_counters::training_work},
});

}  // namespace

std::span<const engine_row> engine_table() { return engine_rows; }

}  // namespace bj
