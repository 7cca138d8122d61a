#include "library/search/engine_table.h"

#include <array>

#include "library/circuit/circuit_engine.h"
#include "library/circuit/piece_engine.h"
#include "library/linear/linear_engine.h"
#include "library/search/revision_keeper.h"
#include "library/search/solve_counters.h"
#include "library/search/solve_options.h"
#include "library/training/revisions/revision_search.h"
#include "library/training/training_search.h"

namespace bj {
namespace {

clause_index lasting_clauses(const engine_setting& setting) {
  return setting.context.formula.size() - static_cast<clause_index>(setting.num_assumptions);
}

bool may_find(const solve_options& options) {
  return !options.only_deduce && options.training.find && !options.is_cube;
}

std::unique_ptr<engine> make_revisions(const engine_setting& setting) {
  if (setting.thread > 0 || !may_find(setting.options) ||
      !setting.options.training.aligned_finder) {
    return nullptr;
  }
  return std::make_unique<revision_search>(revision_search::task{
      setting.context, setting.revisions.index(), lasting_clauses(setting), setting.log,
      setting.revisions.advice(), setting.revisions.earlier_work()});
}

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
  const bool remembers = options.circuit.wire_lemmas;
  // A proof would need the steps behind each fact, and those are not stored.
  const circuits::memory_access memory{
      &setting.context.lemmas.store(), remembers && may_find(options) && !options.proves(),
      remembers && options.stores_answer(), options.training.train_smallest};
  return std::make_unique<circuit_engine>(circuit_engine::task{
      setting.context.formula, lasting_clauses(setting), options.circuit, options.deducing,
      setting.log, setting.pieces, setting.context.guard, setting.counters.circuit, memory,
      &setting.revisions.advice(), options.proves()});
}

/// It makes lemmas, so it is a part of training.
std::unique_ptr<engine> make_linear(const engine_setting& setting) {
  const solve_options& options = setting.options;
  if (options.only_deduce || !options.linear.enabled || setting.thread > 0) return nullptr;
  training_context& context = setting.context;
  return std::make_unique<linear_engine>(
      context.formula, options.linear, setting.counters.linear, context.guard,
      [&context](lemma_ref made, derivation steps) {
        return context.lemmas.save(std::move(made), std::move(steps));
      },
      [&context](const std::string& words) {
        context.trace({.what = trace_event::kind::sum, .words = words});
      });
}

constexpr auto engine_rows = std::to_array<engine_row>({
    {make_revisions, &solve_counters::training_work},
    {make_linear, &solve_counters::linear_work},
    {make_circuit, &solve_counters::circuit_work},
    {make_training, &solve_counters::training_work},
});

}  // namespace

std::span<const engine_row> engine_table() { return engine_rows; }

}  // namespace bj
