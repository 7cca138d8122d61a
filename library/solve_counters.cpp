#include "library/solve_counters.h"

#include <gmpxx.h>

namespace bj {

solve_counters& solve_counters::operator+=(const solve_counters& other) {
  for (const deducing_counter& row : deducing_counter_table) {
    deducing.*row.member += other.deducing.*row.member;
  }
  deducing_work += other.deducing_work;
  training_work += other.training_work;

  using of = training_counters;
  for (const auto count :
       {&of::laps, &of::recoils, &of::nodes, &of::saved, &of::finds, &of::quick_discards,
        &of::symmetric_branches, &of::rejected_uses, &of::remembered_models}) {
    training.*count += other.training.*count;
  }
  for (const auto finder : {&of::equal, &of::variant, &of::embedded, &of::crowded}) {
    (training.*finder).tries += (other.training.*finder).tries;
    (training.*finder).hits += (other.training.*finder).hits;
    (training.*finder).work += (other.training.*finder).work;
  }
  const mpz_class skipped =
      mpz_class(training.skipped_tree) + mpz_class(other.training.skipped_tree);
  training.skipped_tree = skipped.get_str();
  return *this;
}

}  // namespace bj
