#include "library/search/solve_counters.h"

#include "library/formula/leaf_count.h"

#include "library/training/finders/finder_table.h"

namespace bj {
namespace {

template <class counters, class visitor>
void for_each_count(counters& all, visitor visit) {
  visit(all.deducing_work);
  visit(all.training_work);
  for (const training_counter& row : training_counter_table) visit(all.training.*row.member);
  for (const finder_row& finder : finder_table()) {
    visit((all.training.*finder.counters).tries);
    visit((all.training.*finder.counters).hits);
    visit((all.training.*finder.counters).work);
  }
  for (const deducing_counter& row : deducing_counter_table) visit(all.deducing.*row.member);
  visit(all.circuit_work);
  for (const circuit_counter& row : circuit_counter_table) visit(all.circuit.*row.member);
  visit(all.linear_work);
  for (const linear_counter& row : linear_counter_table) visit(all.linear.*row.member);
}

}  // namespace

std::uint64_t solve_counters::recalled_percent() const {
  constexpr std::uint64_t all = 100;
  // The skeleton does not say what a model of the very same formula took.
  if (training.remembered_models > 0) return all;
  const ticks recalled = recalled_work();
  return all * recalled /
         (1 + recalled + deducing_work + training_work + circuit_work + linear_work);
}

std::vector<std::uint64_t> solve_counters::counts() const {
  std::vector<std::uint64_t> listed;
  for_each_count(*this, [&](std::uint64_t count) { listed.push_back(count); });
  return listed;
}

void solve_counters::add_counts(const std::vector<std::uint64_t>& counts) {
  std::size_t next = 0;
  for_each_count(*this, [&](std::uint64_t& count) {
    if (next < counts.size()) count += counts[next++];
  });
}

solve_counters& solve_counters::operator+=(const solve_counters& other) {
  add_counts(other.counts());
  leaf_count skipped(training.skipped_tree);
  skipped += leaf_count(other.training.skipped_tree);
  training.skipped_tree = skipped.decimal();
  linear.arguments.insert(linear.arguments.end(), other.linear.arguments.begin(),
                          other.linear.arguments.end());
  return *this;
}

}  // namespace bj
