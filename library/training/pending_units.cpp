#include "library/training/pending_units.h"

namespace bj {

std::optional<engine::derived_clause> pending_units::take(watchdog& guard) {
  const refuted_choices& oldest = waiting_.front();
  const quanton member = oldest.choices.members()[next_];
  const quanton unit = ~image(oldest.to_formula, member);
  if (unit.code() >= given_.size()) given_.resize(unit.code() + 1);
  std::optional<engine::derived_clause> derived;
  guard.poll(1);
  if (!given_[unit.code()]) {
    given_[unit.code()] = true;
    substitution map = oldest.first.map;
    for (const std::uint32_t link : oldest.choices.way_to(member)) {
      map = compose(std::move(map), oldest.choices.symmetries()[link]);
      guard.poll(map.size() / 4);
    }
    derived = {{unit}, {oldest.first.used, compose(std::move(map), oldest.to_formula)}};
    for (const quanton above : oldest.units) derived->literals.push_back(~above);
  }
  if (++next_ == oldest.choices.members().size()) {
    waiting_.pop_front();
    next_ = 0;
  }
  return derived;
}

}  // namespace bj
