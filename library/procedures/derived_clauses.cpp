#include "library/procedures/derived_clauses.h"

namespace bj {
namespace {

/// At a fixed point all triples agree about the variables that they share, so one padding speaks
/// for all.
bool follows(const algorithm_c& table, const short_clause& clause) {
  bool inactive = true;
  clause.each_padding([&](const short_clause& full) { inactive &= !table.active(full); });
  return inactive;
}

bool is_new(const algorithm_c& table, const short_clause& clause) {
  bool was_active = false;
  clause.each_padding([&](const short_clause& full) { was_active |= table.active_at_start(full); });
  return was_active;
}

/// Calls `visit` with each literal of the variables from `first` up to, but not including, `end`.
template <class visitor>
void each_literal(variable first, variable end, const visitor& visit) {
  for (std::uint32_t code = 2 * first; code < 2 * end; ++code) visit(quanton::from_code(code));
}

}  // namespace

cnf derived_clauses(const algorithm_c& table, variable num_vars, watchdog& guard) {
  cnf derived(num_vars);
  const auto keep = [&](const short_clause& clause) {
    if (is_new(table, clause)) derived.add(clause.view());
  };

  std::vector<bool> unit(derived.num_codes());
  each_literal(0, num_vars, [&](quanton literal) {
    unit[literal.code()] = follows(table, {literal});
    if (unit[literal.code()]) keep({literal});
  });

  std::vector<std::vector<bool>> binary(derived.num_codes(), std::vector<bool>(unit.size()));
  each_literal(0, num_vars, [&](quanton first) {
    each_literal(first.var() + 1, num_vars, [&](quanton second) {
      if (!follows(table, {first, second})) return;
      binary[first.code()][second.code()] = true;
      if (!unit[first.code()] && !unit[second.code()]) keep({first, second});
    });
    guard.poll(8 * ticks{num_vars});
  });

  each_literal(0, num_vars, [&](quanton first) {
    each_literal(first.var() + 1, num_vars, [&](quanton second) {
      if (binary[first.code()][second.code()]) return;
      const short_clause pair = {first, second};
      each_literal(second.var() + 1, num_vars, [&](quanton third) {
        if (binary[first.code()][third.code()] || binary[second.code()][third.code()]) return;
        if (!table.active(pair.with(third))) keep(pair.with(third));
      });
      guard.poll(2 * ticks{num_vars - second.var()});
    });
  });
  return derived;
}

}  // namespace bj
