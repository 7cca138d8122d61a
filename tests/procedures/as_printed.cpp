#include "tests/procedures/as_printed.h"

#include <algorithm>
#include <set>

namespace bj::testing {
namespace {

using literal_list = std::vector<quanton>;

void add_set(weighed_sets& round, literal_list set, const cnf& formula) {
  std::sort(set.begin(), set.end());
  const auto same_variable = [](quanton one, quanton other) { return one.var() == other.var(); };
  if (std::adjacent_find(set.begin(), set.end(), same_variable) != set.end()) return;
  if (round.contains(set)) return;
  std::uint64_t& weight = round[set];
  for (const clause_view clause : formula) {
    if (std::find_first_of(clause.begin(), clause.end(), set.begin(), set.end()) != clause.end()) {
      ++weight;
    }
  }
}

weighed_sets first_type(const cnf& formula) {
  weighed_sets round;
  for (const bool negative : {false, true}) {
    literal_list set;
    for (variable var = 0; var < formula.num_vars(); ++var) set.emplace_back(var, negative);
    add_set(round, set, formula);
    for (quanton& literal : set) {
      literal = ~literal;
      add_set(round, set, formula);
      literal = ~literal;
    }
  }
  return round;
}

weighed_sets pairs(const cnf& formula) {
  weighed_sets round;
  for (variable one = 0; one < formula.num_vars(); ++one) {
    for (variable other = 0; other < formula.num_vars(); ++other) {
      add_set(round, {quanton(one, false), quanton(other, true)}, formula);
    }
  }
  return round;
}

weighed_sets unions(const weighed_sets& before, const cnf& formula) {
  weighed_sets round;
  for (auto one = before.begin(); one != before.end(); ++one) {
    for (auto other = before.begin(); other != one; ++other) {
      literal_list set = one->first;
      set.insert(set.end(), other->first.begin(), other->first.end());
      add_set(round, set, formula);
    }
  }
  return round;
}

/// The paper's clause line: the places of its "1" and of its "0" characters.
struct clause_line {
  explicit clause_line(const short_clause& clause) {
    for (const quanton literal : clause.view()) {
      (literal.negative() ? zeros : ones) |= std::uint64_t{1} << literal.var();
    }
  }
  bool conflicts_with(const clause_line& other) const {
    return ((ones & other.zeros) | (zeros & other.ones)) != 0;
  }
  std::uint64_t ones = 0;
  std::uint64_t zeros = 0;
};

constexpr std::size_t fillings = 8;

std::vector<possible_clause> possible_clauses(const cnf& formula) {
  std::set<literal_list> present;
  for (const clause_view clause : formula) {
    literal_list sorted(clause.begin(), clause.end());
    std::sort(sorted.begin(), sorted.end());
    present.insert(sorted);
  }
  std::vector<possible_clause> all;
  for (variable a = 0; a < formula.num_vars(); ++a) {
    for (variable b = a + 1; b < formula.num_vars(); ++b) {
      for (variable c = b + 1; c < formula.num_vars(); ++c) {
        for (std::size_t signs = 0; signs < fillings; ++signs) {
          const literal_list clause = {quanton(a, (signs & 4) == 0), quanton(b, (signs & 2) == 0),
                                       quanton(c, (signs & 1) == 0)};
          all.push_back({short_clause(clause), !present.contains(clause)});
        }
      }
    }
  }
  return all;
}

}  // namespace

std::vector<weighed_sets> procedure_a_as_printed(const cnf& formula) {
  const auto is_cover = [&](const auto& set) { return set.second == formula.size(); };
  std::vector<weighed_sets> rounds = {first_type(formula)};
  while (std::none_of(rounds.back().begin(), rounds.back().end(), is_cover)) {
    weighed_sets next = rounds.size() == 1 ? pairs(formula) : unions(rounds.back(), formula);
    if (next.empty()) break;
    rounds.push_back(std::move(next));
  }
  return rounds;
}

std::vector<possible_clause> algorithm_c_as_printed(const cnf& formula) {
  std::vector<possible_clause> all = possible_clauses(formula);
  std::vector<clause_line> lines;
  lines.reserve(all.size());
  for (const possible_clause& each : all) lines.emplace_back(each.clause);

  const auto in_active_triple = [&](std::size_t k, std::size_t i, std::size_t j) {
    for (std::size_t one = i * fillings; one < (i + 1) * fillings; ++one) {
      if (lines[one].conflicts_with(lines[k])) continue;
      for (std::size_t other = j * fillings; other < (j + 1) * fillings; ++other) {
        if (lines[other].conflicts_with(lines[k]) || lines[other].conflicts_with(lines[one])) {
          continue;
        }
        if (all[one].active && all[other].active) return true;
      }
    }
    return false;
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t k = 0; k < all.size(); ++k) {
      for (std::size_t i = 0; i < all.size() / fillings; ++i) {
        for (std::size_t j = 0; j < i && all[k].active; ++j) {
          if (in_active_triple(k, i, j)) continue;
          all[k].active = false;
          changed = true;
        }
      }
    }
  }
  return all;
}

}  // namespace bj::testing
