#include "library/training/tree/hole_guard.h"

#include <algorithm>

namespace bj {
namespace {

/// Whether `seats` are one hole of `holes`, with so many pigeons that few holes are to spare.
bool is_scarce_hole(clause_view seats, std::size_t holes, lookahead& state) {
  if (holes < seats.size() || holes - seats.size() + 1 >= seats.size()) return false;
  const auto has_all_holes = [&](clause_index index) { return state.width(index) == holes; };
  if (std::ranges::none_of(state.wide_clauses(seats[0]), has_all_holes)) return false;
  const bool exclusive =
      state.assume(seats[0]) &&
      std::ranges::all_of(seats.subspan(1), [&](quanton seat) { return state.is_false(seat); });
  state.undo(0);
  return exclusive;
}

/// A seat also keeps other pigeons out of its hole, but it cannot be false with all its like.
bool all_can_be_false(sorset color, const coloring& colors, lookahead& state) {
  bool consistent = true;
  for (std::uint32_t code = 0; consistent && code < colors.size(); ++code) {
    if (colors[code] == color) consistent = state.assume(~quanton::from_code(code));
  }
  state.undo(0);
  return consistent;
}

}  // namespace

std::optional<quanton> hole_closer(lookahead& state, const coloring& colors, watchdog& guard) {
  std::vector<std::size_t> alike(colors.size());
  for (const sorset color : colors) ++alike[color];
  guard.poll(colors.size() / 4);
  std::vector<bool> tried(colors.size());
  std::vector<quanton> seats;
  for (std::uint32_t code = 0; code < colors.size(); ++code) {
    if (tried[colors[code]]) continue;
    tried[colors[code]] = true;
    const std::size_t holes = alike[colors[code]];
    const quanton literal = quanton::from_code(code);
    const clause_view implied = state.implied_by(literal);
    if (holes < 3 || 2 * implied.size() <= holes) continue;
    const auto color_of = [&](quanton seat) { return colors[seat.code()]; };
    seats.clear();
    for (const quanton each : implied) seats.push_back(~each);
    std::ranges::stable_sort(seats, {}, color_of);
    guard.poll(seats.size());
    for (auto first = seats.begin(), end = first; first != seats.end(); first = end) {
      end = std::ranges::upper_bound(first, seats.end(), color_of(*first), {}, color_of);
      const clause_view hole(first, end);
      if (alike[color_of(*first)] == holes * hole.size() && is_scarce_hole(hole, holes, state) &&
          all_can_be_false(colors[code], colors, state)) {
        return literal;
      }
    }
  }
  return std::nullopt;
}

}  // namespace bj
