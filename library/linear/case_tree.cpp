#include "library/linear/case_tree.h"

#include <algorithm>

namespace bj::linear {
namespace {

/// It tries so many cases, and so many more for each that a sum refutes.
constexpr std::size_t cases_on_trial = 6;
constexpr std::size_t cases_for_success = 4;

}  // namespace

std::optional<std::vector<quanton>> case_tree::next() {
  if (open_.empty() || num_tried_ >= cases_on_trial + cases_for_success * num_by_sums_)
    return std::nullopt;
  ++num_tried_;
  ++shop_.counters.cases;
  std::vector<quanton> choices = std::move(open_.front());
  open_.pop_front();
  return choices;
}

void case_tree::split(const std::vector<quanton>& choices, variable var) {
  split_.push_back(choices);
  for (const bool negative : {false, true}) open_.emplace_back(choices).emplace_back(var, negative);
}

void case_tree::close(checked_use refuted) {
  shop_.guard.poll(open_.size() * refuted.needs.choices.size());
  std::erase_if(open_, [&](const std::vector<quanton>& choices) {
    return std::ranges::all_of(refuted.needs.choices, [&](quanton needed) {
      return std::ranges::count(choices, needed) > 0;
    });
  });
  num_by_sums_ += refuted.use.used ? 1 : 0;
  closed_.push_back(std::move(refuted));
}

std::optional<proposal> case_tree::conclude() {
  argument whole(shop_.formula.num_vars(), shop_.guard);
  std::vector<lemma_ref> used;
  ticks work = 0;
  for (const checked_use& each : closed_) {
    for (const clause_index index : each.needs.clauses) whole.add_premise(shop_.formula[index]);
    whole.add_step(negations_of(each.needs.choices), each.use);
    if (each.use.used) work += used.emplace_back(each.use.used)->work;
  }
  for (auto each = split_.rbegin(); each != split_.rend(); ++each)
    whole.add_step(negations_of(*each), {});
  return shop_.make_lemma(whole.finish(), work, used);
}

}  // namespace bj::linear
