#include "library/stabilizer/alignment/by_colour.h"

#include <algorithm>
#include <bit>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "library/formula/occurrences.h"
#include "library/formula/random.h"

namespace bj::aligning {
namespace {

std::uint64_t colour_of_pair(quanton now) { return mix(~std::uint64_t{now.code()}); }

}  // namespace

std::uint64_t colour_pairing::side::key_of(variable var) const {
  return colours[2 * std::size_t{var}] + colours[2 * std::size_t{var} + 1];
}

colour_pairing::colour_pairing(const cnf& old, const cnf& now, pairing& pairs, watchdog& guard)
    : pairs_(pairs), guard_(guard) {
  for (const std::size_t which : {0, 1}) {
    side& formula = sides_[which];
    formula.clauses = which == 0 ? old : now;
    std::vector<bool> occurs(formula.clauses.num_vars());
    for (const quanton literal : formula.clauses.literals()) occurs[literal.var()] = true;
    formula.colours.resize(formula.clauses.num_codes());
    formula.sums.resize(formula.clauses.num_codes());
    for (variable var = 0; var < occurs.size(); ++var) {
      if (occurs[var]) formula.open.push_back(var);
    }
    guard.poll(formula.clauses.num_literals() / 2);
  }
}

/// Others may have added pairs meanwhile.
void colour_pairing::start_over() {
  for (const std::size_t which : {0, 1}) {
    side& formula = sides_[which];
    for (const variable var : formula.open) {
      for (const quanton literal : {quanton(var, false), quanton(var, true)}) {
        const quanton now = which == 0 ? image(pairs_.map(), literal) : literal;
        formula.colours[literal.code()] = is_open(which, var) ? 1 : colour_of_pair(now);
      }
    }
    trim(which);
  }
}

void colour_pairing::trim(std::size_t which) {
  side& formula = sides_[which];
  guard_.poll(formula.open.size() / 2);
  std::erase_if(formula.open, [&](variable var) { return !is_open(which, var); });
  if (formula.open.size() > formula.open_when_trimmed / 3 * 2) return;
  formula.open_when_trimmed = formula.open.size();
  std::vector<clause_index> active;
  each_clause(formula.clauses, guard_, [&](clause_index index, clause_view clause) {
    if (std::ranges::any_of(clause, [&](quanton each) { return is_open(which, each.var()); })) {
      active.push_back(index);
    }
  });
  formula.clauses = formula.clauses.subset(active);
}

void colour_pairing::recolour(side& formula) {
  for (const variable var : formula.open) {
    formula.sums[2 * std::size_t{var}] = formula.sums[2 * std::size_t{var} + 1] = 0;
  }
  each_clause(formula.clauses, guard_, [&](clause_index, clause_view clause) {
    std::uint64_t sum = 0;
    for (const quanton literal : clause) sum += formula.colours[literal.code()];
    sum = mix(sum);
    for (const quanton literal : clause) formula.sums[literal.code()] += sum;
  });
  for (const variable var : formula.open) {
    for (const std::size_t code : {2 * std::size_t{var}, 2 * std::size_t{var} + 1}) {
      formula.colours[code] =
          mix(formula.colours[code] + formula.sums[code] + 3 * formula.sums[code ^ 1]);
    }
  }
  guard_.poll(formula.open.size());
}

colour_pairing::colour_class& colour_pairing::class_of(std::uint64_t key) {
  const auto is_other = [&](const colour_class& each) {
    return each.counts[0] > 0 && each.key != key;
  };
  std::size_t slot = key & (classes_.size() - 1);
  while (is_other(classes_[slot])) slot = (slot + 1) & (classes_.size() - 1);
  return classes_[slot];
}

/// Gives the number of classes that both formulas have. Only those with an old member are kept.
std::size_t colour_pairing::sort_into_classes() {
  classes_.assign(std::bit_ceil(3 * sides_[0].open.size() / 2 + 1), {});
  std::size_t shared = 0;
  for (const std::size_t which : {0, 1}) {
    for (const variable var : sides_[which].open) {
      const std::uint64_t key = sides_[which].key_of(var);
      colour_class& found = class_of(key);
      if (which == 1 && found.counts[0] == 0) continue;
      found.key = key;
      found.members[which] = var;
      shared += ++found.counts[which] == 1 ? which : 0;
    }
    guard_.poll(2 * sides_[which].open.size());
  }
  return shared;
}

void colour_pairing::pair(variable old, variable now) {
  const quanton first(old, false);
  quanton partner(now, false);
  if (sides_[0].colours[first.code()] != sides_[1].colours[partner.code()]) partner = ~partner;
  pairs_.pair(first, partner);
  for (const bool flip : {false, true}) {
    sides_[0].colours[(first ^ flip).code()] = sides_[1].colours[(partner ^ flip).code()] =
        colour_of_pair(partner ^ flip);
  }
}

bool colour_pairing::refine(ticks deadline) {
  const std::size_t at_first = pairs_.size();
  start_over();
  edited_.clear();
  std::size_t shared_before = 0;
  for (bool first = true; !sides_[0].open.empty() && guard_.spent() < deadline; first = false) {
    for (side& formula : sides_) recolour(formula);
    const std::size_t shared = sort_into_classes();
    for (const variable var : first ? std::span(sides_[0].open) : std::span<variable>()) {
      const colour_class& own = class_of(sides_[0].key_of(var));
      if (own.counts[0] != own.counts[1]) edited_.push_back(var);
    }
    const std::size_t before = pairs_.size();
    for (const colour_class& each : classes_) {
      const std::size_t code = 2 * std::size_t{each.members[0]};
      if (each.counts[0] == 1 && each.counts[1] == 1 &&
          sides_[0].colours[code] != sides_[0].colours[code + 1]) {
        pair(each.members[0], each.members[1]);
      }
    }
    const std::size_t paired = pairs_.size() - before;
    if (paired == 0 && shared <= shared_before) break;
    shared_before = shared - paired;
    for (const std::size_t which : {0, 1}) trim(which);
  }
  return pairs_.size() > at_first;
}

bool colour_pairing::break_ties() {
  if (sides_[0].open.empty()) return false;
  // A part is a set of open variables that clauses connect. It is named by one of them.
  std::array<std::vector<variable>, 2> part_of;
  std::map<std::uint64_t, std::array<std::vector<variable>, 2>> ties;
  for (const std::size_t which : {0, 1}) {
    const side& formula = sides_[which];
    const auto place_of = [&](variable var) {
      return std::ranges::lower_bound(formula.open, var) - formula.open.begin();
    };
    boost::disjoint_sets_with_storage<> parts(formula.open.size());
    for (const clause_view clause : formula.clauses) {
      std::optional<std::ptrdiff_t> last;
      for (const quanton literal : clause) {
        if (!is_open(which, literal.var())) continue;
        const std::ptrdiff_t place = place_of(literal.var());
        parts.union_set(last.value_or(place), place);
        last = place;
      }
      guard_.poll(4 * clause.size());
    }
    for (variable place = 0; place < formula.open.size(); ++place) {
      part_of[which].push_back(static_cast<variable>(parts.find_set(place)));
      const colour_class& own = class_of(formula.key_of(formula.open[place]));
      if (own.counts[0] > 0 && own.counts[0] == own.counts[1])
        ties[own.key][which].push_back(place);
    }
    guard_.poll(10 * formula.open.size());
  }

  const std::size_t before = pairs_.size();
  std::array<std::vector<bool>, 2> touched{std::vector<bool>(part_of[0].size()),
                                           std::vector<bool>(part_of[1].size())};
  for (const auto& [key, members] : ties) {
    if (std::ranges::any_of(members[0], [&](variable at) { return touched[0][part_of[0][at]]; })) {
      continue;
    }
    bool all_apart = true;
    for (const std::size_t which : {0, 1}) {
      for (const variable place : members[which]) {
        all_apart = all_apart && !touched[which][part_of[which][place]];
        touched[which][part_of[which][place]] = true;
      }
    }
    for (std::size_t at = 0; at < (all_apart ? members[0].size() : 1); ++at) {
      pair(sides_[0].open[members[0][at]], sides_[1].open[members[1][at]]);
    }
  }
  return pairs_.size() > before;
}

}  // namespace bj::aligning
