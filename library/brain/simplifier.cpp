#include "library/brain/simplifier.h"

#include <algorithm>

#include "library/brain/congruence.h"
#include "library/brain/eliminator.h"
#include "library/brain/substituter.h"

namespace bj {
namespace {

// Shares of the search's work.
constexpr ticks vivify_percent = 20;
constexpr ticks probe_percent = 3;
constexpr ticks eliminate_percent = 10;
/// A round passes over all clauses several times, so the search must have done this much for each.
constexpr ticks search_per_clause = 100;
/// What finding gates, or eliminating, may take in any case: enough to finish on most circuits.
constexpr ticks least_effort_per_clause = 1000;
constexpr std::uint32_t most_growth = 16;
constexpr std::uint64_t round_percent = 100;

}  // namespace

simplifier::simplifier(brain& state, const deducing_options& options, elimination_stack& stack)
    : brain_(state),
      options_(options),
      stack_(stack),
      prober_(state),
      vivifier_(state),
      next_(options.period) {}

bool simplifier::affordable(ticks searched) const {
  const ticks needed = search_per_clause * brain_.num_original();
  return searched - last_run_ >= needed * options_.period / deducing_options().period;
}

void simplifier::run(ticks searched) {
  const ticks recent = searched - std::exchange(last_run_, searched);
  next_ = brain_.counters.conflicts +
          options_.period * ++brain_.counters.simplifications * round_percent / 100;

  // Gates come first, since the others take them apart.
  if (options_.congruence && congruence_pause_.ready()) merge_gates(recent);
  substitute();
  if (options_.probe && !brain_.refuted() && probing_pause_.ready()) probe(recent);
  if ((options_.eliminate || options_.subsume) && !brain_.refuted()) eliminate(searched);
  if (options_.vivify && !brain_.refuted()) vivifier_.run(recent * vivify_percent / 100);
}

void simplifier::merge_gates(ticks) {
  const std::uint64_t before = brain_.counters.congruent;
  congruence(brain_).run(brain_.meter.spent() + least_effort_per_clause * brain_.num_original());
  congruence_pause_.note(brain_.counters.congruent > before);
}

void simplifier::probe(ticks recent) {
  const std::uint64_t before = brain_.counters.probed;
  prober_.run(recent * probe_percent / 100);
  probing_pause_.note(brain_.counters.probed > before);
  if (brain_.counters.probed > before) substitute();
}

void simplifier::substitute() {
  if (options_.substitute && !brain_.refuted()) substituter(brain_, stack_).run();
}

void simplifier::eliminate(ticks searched) {
  const ticks recent = searched - std::exchange(last_elimination_, searched);
  const ticks effort =
      recent * eliminate_percent / 100 +
      (brain_.counters.simplifications == 1 ? least_effort_per_clause : 50) * brain_.num_original();
  brain_.unwatch_all();
  brain_.for_each_neuron([&](neuron_ref ref, const neuron&) { brain_.clean(ref); });
  const bool finished =
      eliminator(brain_, options_, stack_, growth_).run(brain_.meter.spent() + effort);
  if (finished && growth_ < most_growth) {
    growth_ = std::max(1U, 2 * growth_);
    for (variable var = 0; var < brain_.num_vars(); ++var) brain_.flags(var).touched = true;
  }
  brain_.collect();
}

}  // namespace bj
