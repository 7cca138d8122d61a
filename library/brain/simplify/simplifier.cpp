#include "library/brain/simplify/simplifier.h"

#include <algorithm>

#include "library/brain/simplify/eliminator.h"
#include "library/brain/simplify/local_sweeper.h"
#include "library/brain/simplify/substituter.h"

namespace bj {
namespace {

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

/// Of the search's work.
constexpr ticks transitive_percent = 2;

/// Excerpts double in size up to this, each time all variables are swept.
constexpr std::size_t first_excerpt = 64;
constexpr std::size_t largest_excerpt = 2048;
/// Sweeping's share is halved after each round that finds nothing, down to this part.
constexpr ticks most_sweeping_thrift = 8;

}  // namespace

simplifier::simplifier(brain& state, const deducing_options& options, elimination_stack& stack)
    : brain_(state),
      options_(options),
      stack_(stack),
      prober_(state),
      chains_(state),
      vivifier_(state, options),
      probing_{options.period},
      eliminating_{options.period},
      random_(options.seed),
      excerpt_size_(first_excerpt) {}

bool simplifier::is_affordable(const schedule& kind, ticks searched) const {
  const std::uint64_t patience = std::min(kind.rounds + 1, most_patience);
  const ticks needed = patience * search_per_clause * brain_.num_original();
  return searched - kind.last_run >= options_.scaled(needed);
}

ticks simplifier::begin_round(schedule& kind, std::uint64_t interval, ticks searched) {
  ++brain_.counters.simplifications;
  kind.next = brain_.counters.conflicts + 1 + options_.scaled(++kind.rounds * interval);
  return searched - std::exchange(kind.last_run, searched);
}

void simplifier::run(ticks searched) {
  const bool probes = is_due(probing_, searched);
  const bool eliminates = is_due(eliminating_, searched);
  const ticks since_probing = probes ? begin_round(probing_, options_.probe_interval, searched) : 0;
  const ticks since_eliminating =
      eliminates ? begin_round(eliminating_, options_.eliminate_interval, searched) : 0;
  substitute();
  if (probes && options_.probe && !brain_.refuted() && probing_pause_.ready()) probe(since_probing);
  if (probes && options_.transitive && !brain_.refuted()) {
    chains_.run(since_probing * transitive_percent / 100);
  }
  if (probes && options_.local_sweep && !brain_.refuted()) sweep(since_probing);
  if (eliminates && (options_.eliminate || options_.subsume) && !brain_.refuted()) {
    eliminate(since_eliminating);
  }
  if (probes && options_.vivify && !brain_.refuted()) {
    vivifier_.run(since_probing * options_.vivify_effort / 100);
  }
}

void simplifier::probe(ticks recent) {
  const std::uint64_t before = brain_.counters.probed;
  prober_.run(recent * options_.probe_effort / 100);
  probing_pause_.note(brain_.counters.probed > before);
  if (brain_.counters.probed > before) substitute();
}

void simplifier::sweep(ticks recent) {
  sweeping_credit_ += recent * options_.local_sweep_effort / 100 / sweeping_thrift_;
  if (sweeping_credit_ < options_.scaled(least_effort_per_clause * brain_.num_original())) return;
  const std::uint64_t before = brain_.counters.swept;
  if (local_sweeper(brain_, excerpt_size_, random_).run(std::exchange(sweeping_credit_, 0))) {
    excerpt_size_ = std::min(2 * excerpt_size_, largest_excerpt);
    for (variable var = 0; var < brain_.num_vars(); ++var) brain_.flags(var).swept = false;
  }
  const bool has_found = brain_.counters.swept > before;
  sweeping_thrift_ = has_found ? 1 : std::min(2 * sweeping_thrift_, most_sweeping_thrift);
  if (brain_.settle() && has_found) substitute();
}

void simplifier::substitute() {
  if (options_.substitute && !brain_.refuted()) substituter(brain_, stack_).run();
}

void simplifier::eliminate(ticks recent) {
  const ticks clauses = brain_.num_original();
  const ticks effort =
      eliminating_.rounds == 1
          ? std::min(ample_effort_per_clause * clauses, recent + first_elimination_bonus)
          : recent * options_.eliminate_effort / 100 + least_effort_per_clause * clauses;
  brain_.unwatch_all();
  brain_.for_each_neuron([&](neuron_ref ref, const neuron&) { brain_.clean(ref); });
  const bool finished =
      eliminator(brain_, options_, stack_, growth_).run(brain_.meter.spent() + effort);
  if (finished && growth_ < options_.eliminate_growth) {
    growth_ = std::clamp<std::uint64_t>(2 * growth_, 1, options_.eliminate_growth);
    for (variable var = 0; var < brain_.num_vars(); ++var) brain_.flags(var).touched = true;
  }
  brain_.collect();
}

}  // namespace bj
