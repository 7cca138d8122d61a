#include "library/linear/combining/row_system.h"

namespace bj::linear {
namespace {

constexpr std::size_t most_matrix_bytes = std::size_t{64} << 20;
constexpr std::size_t telling_solutions = 64;

}  // namespace

row_system::row_system(const row_pool& pool, std::uint32_t modulus, watchdog& guard)
    : guard_(guard), rows_(pool.equations(guard)), solver_(gather(pool, modulus), guard) {}

congruences row_system::gather(const row_pool& pool, std::uint32_t modulus) {
  for (const std::uint32_t index : pool.parities()) {
    if (modulus == 2) rows_.emplace_back(index, index);
  }
  congruences made{modulus, {}, {}};
  for (const auto& [index, other_half] : rows_) {
    guard_.poll(5 * ticks{pool[index].size});
    numbering_.add(pool[index].literals());
    made.counts.push_back(pool[index].bound);
  }
  made.counted = numbering_.so_far();
  return made;
}

bool row_system::is_too_large() const { return solver_.bytes() > most_matrix_bytes; }

std::optional<row_sum> row_system::in_rows(
    const std::optional<std::vector<multiple>>& equations) const {
  if (!equations) return std::nullopt;
  row_sum made{solver_.system().modulus, {}};
  for (const multiple& each : *equations) {
    const auto [index, other_half] = rows_[each.row];
    made.rows.push_back({index, each.times});
    if (other_half != index) made.rows.push_back({other_half, 0});
  }
  return made;
}

std::optional<row_sum> row_system::refute(clause_view literals, std::uint32_t count) {
  std::vector<quanton> own;
  for (const quanton literal : literals) {
    if (own.emplace_back(numbering_.own(literal)).var() >= solver_.system().counted.names.size()) {
      return std::nullopt;
    }
  }
  return in_rows(solver_.refute(own, count));
}

cnf row_system::likely_facts(const std::vector<bool>& matter) const {
  const substitution& names = solver_.system().counted.names;
  const std::uint32_t modulus = solver_.system().modulus;
  random_source random(names.size());
  const packed_matrix values = solver_.solutions(telling_solutions, random);
  const std::span<const packed_matrix::word> ones = values[names.size()];
  const auto hash_of = [&](std::uint32_t times, std::span<const packed_matrix::word> taken,
                           std::uint32_t plus) {
    packed_matrix total(modulus, 1, telling_solutions);
    total.add(0, times, taken);
    total.add(0, plus, ones);
    std::uint64_t hash = 0;
    for (const packed_matrix::word each : total[0]) hash = mix(hash + each);
    return hash;
  };
  // What a literal with such values is equal to. It cannot be true if they are all one other
  // number.
  std::unordered_map<std::uint64_t, quanton> earlier;
  for (std::uint32_t value = 0; value < modulus; ++value) {
    earlier.emplace(hash_of(0, ones, value), quanton::truth() ^ (value != 1));
  }
  cnf units;
  cnf pairs;
  for (variable var = 0; var < names.size(); ++var) {
    guard_.poll(30);
    const quanton literal = names[var];
    if (!matter[literal.var()]) continue;
    const auto [entry, is_new] = earlier.emplace(hash_of(1, values[var], 0), literal);
    const quanton equal = entry->second;
    if (is_new) {
      earlier.emplace(hash_of(modulus - 1, values[var], 1), ~literal);
    } else if (equal.constant()) {
      units.add({literal ^ equal.negative()});
    } else {
      pairs.add({literal, ~equal});
      pairs.add({~literal, equal});
    }
  }
  for (const clause_view pair : pairs) units.add(pair);
  return units;
}

std::vector<quanton> row_system::solution(random_source& random) const {
  std::vector<quanton> literals = solver_.system().counted.names;
  const packed_matrix values = solver_.solutions(1, random);
  for (variable var = 0; var < literals.size(); ++var)
    literals[var] = literals[var] ^ (values.get(var, 0) == 0);
  return literals;
}

}  // namespace bj::linear
