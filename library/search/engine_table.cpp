#include "library/search/engine_table.h"

#include <array>

#include "library/circuit/circuit_engine.h"
#include "library/circuit/piece_engine.h"
#include "library/search/solve_counters.h"
#include "library/search/solve_options.h"
#include "library/training/training_search.h"

namespace bj {
namespace {

std::unique_ptr<engine> make_training(const engine_setting& setting) {
  if (setting.options.only_deduce) return nullptr;
  return std::make_unique<training_search>(setting.context);
}

std::unique_ptr<engine> make_circuit(const engine_setting& setting) {
  const solve_options& options = setting.options;
  if (!options.circuit.enabled) return nullptr;
  if (setting.thread > 0) {
    return std::make_unique<piece_engine>(*setting.pieces, options.deducing, *setting.log,
                                          setting.context.guard, setting.counters.circuit);
  }
  const cnf& formula = setting.context.formula;
  return std::make_unique<circuit_engine>(circuit_engine::task{
      formula, formula.size() - static_cast<clause_index>(setting.num_assumptions), options.circuit,
      options.deducing, setting.log, setting.pieces, setting.context.guard,
      setting.counters.circuit});
}

constexpr auto engine_rows = std::to_array<engine_row>({
    {make_training, &solve_counters::training_work},
    {make_circuit, &solve_counters::circuit_work},
});

}  // namespace

std::span<const engine_row> engine_table() { return engine_rows; }

}  // namespace bj
