#include "library/whole_search.h"

namespace bj {

verdict whole_search::take_turn(ticks deducing_elsewhere) {
  return both_.take_turn([this](ticks budget) { return deduce(budget); }, deducing_elsewhere);
}

verdict whole_search::deduce(ticks budget) {
  if (!deducer_) {
    deducer_ = std::make_unique<deducing_search>(deducing_, guard_);
    deducer_->add(formula_);
    if (exchange_ != nullptr) deducer_->join(*exchange_, seat_);
  }
  const verdict answer = deducer_->solve(budget);
  counters_.deducing = deducer_->counters();
  return answer;
}

}  // namespace bj
