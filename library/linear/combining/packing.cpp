#include "library/linear/combining/packing.h"

#include <algorithm>
#include <optional>
#include <tuple>

namespace bj::linear {
namespace {

constexpr std::uint32_t no_holder = ~0U;
constexpr std::size_t most_rivals = 32;

}  // namespace

packer::packer(const row_pool& pool, variable num_vars, watchdog& guard)
    : pool_(pool),
      guard_(guard),
      bounds_(pool.bounds()),
      holding_(2 * std::size_t{num_vars},
               [&](const auto& add) {
                 for (const std::uint32_t index : bounds_) {
                   guard.poll(pool[index].size);
                   for (const quanton literal : pool[index].literals()) add(literal.code(), index);
                 }
               }),
      is_inner_(pool.inner_variables(num_vars)),
      is_bounded_(holding_.keys()),
      ranks_(pool.size()),
      times_taken_(pool.size()),
      overlaps_(pool.size()) {
  for (std::size_t code = 0; code < holding_.keys(); ++code)
    has_no_choice_ &= holding_[code].size() < 2;
  for (const std::uint32_t index : bounds_) {
    if (pool[index].written == row::form::clause) continue;
    for (const quanton literal : pool[index].literals()) is_bounded_[literal.code()] = true;
  }
}

/// First the wide ones, then those that were left out, then the narrow ones, and then the clauses
/// of the commonest width. The stages of an encoding always come last.
void packer::rank_rows() {
  std::unordered_map<std::uint32_t, std::int64_t> by_size;
  for (const std::uint32_t index : bounds_) ++by_size[pool_[index].size];
  using key = std::tuple<bool, std::uint32_t, bool, std::int64_t, std::int64_t, std::uint32_t>;
  std::vector<key> keys;
  for (const std::uint32_t index : bounds_) {
    const row& ranked = pool_[index];
    guard_.poll(10 + ranked.size);
    const std::int64_t size = ranked.size;
    const bool is_clause = ranked.written == row::form::clause;
    const std::int64_t unopposed = std::ranges::count_if(
        ranked.literals(), [&](quanton literal) { return !is_bounded_[(~literal).code()]; });
    const std::int64_t by_way = way_ < 2 ? -size : way_ == 2 ? size : -by_size[ranked.size];
    const bool is_stage = std::ranges::any_of(
        ranked.literals(), [&](quanton literal) { return is_inner_[literal.var()]; });
    keys.emplace_back(is_stage, way_ == 1 ? times_taken_[index] : 0, is_clause != (way_ == 3),
                      is_clause ? 100 * unopposed / size : 0, by_way, index);
  }
  std::ranges::sort(keys);
  for (std::uint32_t rank = 0; rank < keys.size(); ++rank) {
    bounds_[rank] = std::get<5>(keys[rank]);
    ranks_[bounds_[rank]] = rank;
  }
}

bool packer::is_free(std::uint32_t index) const {
  guard_.poll(1 + pool_[index].size / 4);
  return std::ranges::all_of(pool_[index].literals(), [&](quanton literal) {
    return holders_[literal.code()] == no_holder;
  });
}

void packer::take(std::uint32_t index, packing& made) {
  for (const quanton literal : pool_[index].literals()) {
    holders_[literal.code()] = static_cast<std::uint32_t>(made.members.size());
  }
  made.members.push_back({index});
  ++times_taken_[index];
}

/// Takes a row against each literal of this one. It likes best one that only crosses it, as a task
/// does a machine. The other half of an equation would add nothing.
void packer::oppose(std::uint32_t index, packing& made) {
  const row& opposed = pool_[index];
  const auto rivals_of = [&](quanton literal) {
    const std::span<const std::uint32_t> all = holding_[(~literal).code()];
    guard_.poll(1 + std::min(all.size(), most_rivals));
    return all.first(std::min(all.size(), most_rivals));
  };
  for (const quanton literal : opposed.literals()) {
    for (const std::uint32_t rival : rivals_of(literal)) ++overlaps_[rival];
  }
  for (const quanton literal : opposed.literals()) {
    if (holders_[(~literal).code()] != no_holder) continue;
    std::optional<std::pair<bool, std::uint32_t>> best;
    for (const std::uint32_t rival : rivals_of(literal)) {
      const row& other = pool_[rival];
      const bool is_twin = overlaps_[rival] == opposed.size && other.size == opposed.size &&
                           other.bound + opposed.bound <= opposed.size;
      const std::pair key(overlaps_[rival] > 1, ranks_[rival]);
      if (!is_twin && (!best || key < *best) && is_free(rival)) best = key;
    }
    if (best) take(bounds_[best->second], made);
  }
  for (const quanton literal : opposed.literals()) {
    for (const std::uint32_t rival : rivals_of(literal)) overlaps_[rival] = 0;
  }
}

/// Such as the limit for each day, inside that for the week.
void packer::nest(packing& made) {
  is_nested_.assign(holding_.keys(), false);
  for (const std::uint32_t index : bounds_) {
    const clause_view literals = pool_[index].literals();
    const std::uint32_t outer = holders_[literals[0].code()];
    guard_.poll(1 + literals.size() / 4);
    const auto fits = [&](quanton literal) {
      return holders_[literal.code()] == outer && !is_nested_[literal.code()];
    };
    if (outer == no_holder || literals.size() >= pool_[made.members[outer].row].size ||
        !std::ranges::all_of(literals, fits)) {
      continue;
    }
    for (const quanton literal : literals) is_nested_[literal.code()] = true;
    made.members.push_back({index, outer});
  }
}

packing packer::next() {
  rank_rows();
  ++way_;
  holders_.assign(holding_.keys(), no_holder);
  packing made;
  std::size_t opposed = 0;
  for (const std::uint32_t seed : bounds_) {
    if (pool_[seed].written != row::form::clause && is_free(seed)) take(seed, made);
    for (; opposed < made.members.size(); ++opposed) oppose(made.members[opposed].row, made);
  }
  nest(made);
  return made;
}

}  // namespace bj::linear
