#include "library/brain/search/rephaser.h"

#include <algorithm>

#include "library/brain/search/walker.h"

namespace bj {
namespace {

/// A walk must be able to pay for its own setting up, which takes about this for each clause.
constexpr ticks setup_per_clause = 4;

}  // namespace

void rephaser::run(ticks searched) {
  const std::uint64_t round = brain_.counters.rephasings++;
  next_ = brain_.counters.conflicts + options_.period * (round + 1);
  if (round % 2 == 0) {
    if (options_.walk) walk(searched);
  } else if (options_.rephase) {
    if (round % 4 == 1) {
      take_best();
    } else {
      std::fill(signs_.saved.begin(), signs_.saved.end(), round % 8 == 3 ? truth::no : truth::yes);
    }
  }
  signs_.target = signs_.saved;
  signs_.target_size = 0;
  brain_.meter.charge(brain_.num_vars() / 4);
}

void rephaser::take_best() {
  for (variable var = 0; var < brain_.num_vars(); ++var) {
    if (signs_.best[var] != truth::open) signs_.saved[var] = signs_.best[var];
  }
  signs_.best_size = 0;
}

/// Local search is poor at long chains of consequences. So all variables first get values by
/// propagation, which goes on past conflicts (Cai and Zhang, 2021).
void rephaser::warm_up() {
  signs_.target = signs_.saved;
  while (const std::optional<quanton> choice = decisions_.next()) {
    brain_.choose(*choice);
    while (brain_.propagate() != no_neuron) brain_.meter.poll(1);
  }
  decisions_.backtrack(0);
}

void rephaser::walk(ticks searched) {
  const ticks effort = (searched - walked_at_) * options_.walk_effort / 100;
  if (effort < options_.scaled(setup_per_clause * brain_.num_original())) return;
  walked_at_ = searched;
  if (options_.warm_up) warm_up();
  walker(brain_, signs_.saved, random_).run(effort, signs_.saved);
}

}  // namespace bj
