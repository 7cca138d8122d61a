#include "library/brain/simplify/simplifier.h"

#include <algorithm>

#include "library/brain/simplify/eliminator.h"
#include "library/brain/simplify/substituter.h"

namespace bj {
namespace {

// Shares of the search's work.
constexpr ticks vivify_percent = 10;
constexpr ticks probe_percent = 3;
constexpr ticks eliminate_percent = 10;

/// A round passes over all clauses several times. So the n-th waits until the search has done n
/// times this much for each clause, up to the n at which those passes cost under a tenth.
constexpr ticks search_per_clause = 100;
constexpr std::uint64_t most_patience = 10;
/// Enough to finish eliminating, on most circuits.
constexpr ticks ample_effort_per_clause = 1000;
/// The first elimination gains most, so it may take as long as the search so far, and this (0.1 s).
constexpr ticks first_elimination_bonus = 20'000'000;
/// The later ones get at least what it takes to set them up.
constexpr ticks least_effort_per_clause = 50;
/// The clauses that one elimination may add double up to this, each time nothing is left to try.
constexpr std::uint32_t most_growth = 16;

}  // namespace

simplifier::simplifier(brain& state, const deducing_options& options, elimination_stack& stack)
    : brain_(state),
      options_(options),
      stack_(stack),
      prober_(state),
      vivifier_(state),
      next_(options.period) {}

bool simplifier::affordable(ticks searched) const {
  const std::uint64_t patience = std::min(brain_.counters.simplifications + 1, most_patience);
  const ticks needed = patience * search_per_clause * brain_.num_original();
  return searched - last_run_ >= needed * options_.period / deducing_options().period;
}

void simplifier::run(ticks searched) {
  const ticks recent = searched - std::exchange(last_run_, searched);
  next_ = brain_.counters.conflicts + options_.period * ++brain_.counters.simplifications;

  substitute();
  if (options_.probe && !brain_.refuted() && probing_pause_.ready()) probe(recent);
  if ((options_.eliminate || options_.subsume) && !brain_.refuted()) eliminate(recent);
  if (options_.vivify && !brain_.refuted()) vivifier_.run(recent * vivify_percent / 100);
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

void simplifier::eliminate(ticks recent) {
  const ticks clauses = brain_.num_original();
  const ticks effort =
      first_round() ? std::min(ample_effort_per_clause * clauses, recent + first_elimination_bonus)
                    : recent * eliminate_percent / 100 + least_effort_per_clause * clauses;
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
