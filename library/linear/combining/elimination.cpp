#include "library/linear/combining/elimination.h"

#include <numeric>

#include "library/formula/occurrences.h"

namespace bj::linear {
namespace {

/// Adding so many words takes a tick.
constexpr std::size_t words_per_tick = 8;

}  // namespace

elimination::elimination(congruences given, watchdog& guard)
    : system_(std::move(given)), guard_(guard), values_(2, 0, 0), dense_(2, 0, 0) {
  plan();
}

void elimination::plan() {
  const cnf& equations = system_.counted.clauses;
  const flat_lists<clause_index> holding = occurrences(equations, guard_);
  const auto degree = [&](variable var) {
    return holding[2 * std::size_t{var}].size() + holding[2 * std::size_t{var} + 1].size();
  };
  std::vector<variable> by_degree(equations.num_vars());
  std::iota(by_degree.begin(), by_degree.end(), 0U);
  guard_.poll(10 * by_degree.size());
  std::ranges::stable_sort(by_degree, std::greater(), degree);

  std::vector<std::size_t> unknowns(equations.size());
  std::vector<clause_index> ready;
  for (clause_index index = 0; index < equations.size(); ++index) {
    unknowns[index] = equations[index].size();
    if (unknowns[index] <= 1) ready.push_back(index);
  }
  std::vector<bool> is_known(equations.num_vars());
  const auto settle = [&](variable var) {
    is_known[var] = true;
    guard_.poll(2 * degree(var));
    for (const bool negative : {false, true}) {
      for (const clause_index index : holding[quanton(var, negative).code()]) {
        if (--unknowns[index] == 1) ready.push_back(index);
      }
    }
  };
  for (auto next = by_degree.begin(); !ready.empty() || next != by_degree.end();) {
    if (ready.empty()) {
      if (!is_known[*next]) settle(free_.emplace_back(*next));
      ++next;
      continue;
    }
    const clause_index index = ready.back();
    ready.pop_back();
    const clause_view literals = equations[index];
    const auto unknown =
        std::ranges::find_if(literals, [&](quanton literal) { return !is_known[literal.var()]; });
    if (unknown == literals.end()) {
      remaining_.push_back(index);
    } else {
      solved_.push_back({index, *unknown});
      settle(unknown->var());
    }
  }
}

ticks elimination::cost() const {
  if (remaining_.empty()) return 0;
  const std::size_t words = packed_matrix::words_for(system_.modulus, free_.size() + 1);
  const std::size_t rank = std::min(free_.size(), remaining_.size());
  return (system_.counted.clauses.num_literals() + remaining_.size() * rank) *
         (1 + words * (system_.modulus / 2) / words_per_tick);
}

std::size_t elimination::bytes() const {
  const std::size_t rows =
      system_.counted.clauses.num_vars() + 2 * std::min(free_.size(), remaining_.size());
  return rows * sizeof(packed_matrix::word) *
         packed_matrix::words_for(system_.modulus, free_.size() + 1);
}

/// Fills in the solved variables, from the free ones and the row that stands for 1.
void elimination::solve_in(packed_matrix& values, std::size_t ones) const {
  const std::uint32_t minus_one = negated(1);
  for (const auto& [equation, unknown] : solved_) {
    const clause_view literals = system_.counted.clauses[equation];
    guard_.poll(literals.size() * (1 + values.width() / words_per_tick));
    std::uint64_t rest = system_.counts[equation];
    for (const quanton literal : literals) {
      if (literal.negative()) rest += minus_one;
      if (literal == unknown) continue;
      values.add(unknown.var(), literal.negative() == unknown.negative() ? minus_one : 1,
                 values[literal.var()]);
    }
    values.add(unknown.var(), negated(unknown.negative() ? rest : negated(rest)), values[ones]);
  }
}

/// Leaves in the next row of dense_ what the literals, less the count, come to.
void elimination::reduce(clause_view literals, std::uint32_t count) {
  const std::size_t row = pivots_.size();
  const ticks addition = 1 + dense_.width() / words_per_tick;
  std::ranges::fill(dense_[row], 0);
  std::uint32_t constant = negated(count);
  guard_.poll(literals.size() * addition + pivots_.size() / 2);
  for (const quanton literal : literals) {
    dense_.add(row, literal.negative() ? negated(1) : 1, values_[literal.var()]);
    constant += literal.negative() ? 1 : 0;
  }
  dense_.set(row, free_.size(), (dense_.get(row, free_.size()) + constant) % system_.modulus);
  for (std::size_t at = 0; at < pivots_.size(); ++at) {
    std::uint32_t left = dense_.get(row, pivots_[at].column);
    const std::uint32_t step = dense_.get(at, pivots_[at].column);
    std::uint32_t times = 0;
    for (; left != 0; left = (left + step) % system_.modulus) ++times;
    if (times == 0) continue;
    guard_.poll(times * addition);
    dense_.add(row, times, dense_[at]);
  }
}

std::optional<std::vector<multiple>> elimination::run() {
  const cnf& equations = system_.counted.clauses;
  if (remaining_.empty()) return std::nullopt;
  prepare();
  for (const std::uint32_t index : remaining_) {
    reduce(equations[index], system_.counts[index]);
    const std::size_t column = dense_.leading_column(pivots_.size());
    if (column == free_.size()) {
      std::vector<multiple> found = equations_behind(equations[index]);
      found.push_back({index, 1});
      return found;
    }
    if (column > free_.size()) continue;
    dense_.set(pivots_.size(), free_.size() + 1 + pivots_.size(), 1);
    pivots_.push_back({index, column});
  }
  return std::nullopt;
}

void elimination::prepare() {
  const variable ones = system_.counted.clauses.num_vars();
  const std::size_t most_rank = std::min(free_.size(), remaining_.size());
  values_ = packed_matrix(system_.modulus, ones + 1, free_.size() + 1);
  dense_ = packed_matrix(system_.modulus, most_rank + 1, free_.size() + 1 + most_rank);
  for (std::size_t column = 0; column < free_.size(); ++column)
    values_.set(free_[column], column, 1);
  values_.set(ones, free_.size(), 1);
  solve_in(values_, ones);
}

/// After reduce() has left no variable of these literals.
std::vector<multiple> elimination::equations_behind(clause_view literals) const {
  const cnf& equations = system_.counted.clauses;
  std::vector<std::uint32_t> coefficients(equations.num_vars());
  const auto add = [&](clause_view added, std::uint32_t times) {
    guard_.poll(added.size());
    for (const quanton literal : added) {
      std::uint32_t& total = coefficients[literal.var()];
      total = (total + (literal.negative() ? negated(times) : times)) % system_.modulus;
    }
  };
  std::vector<multiple> found;
  const auto take = [&](std::uint32_t equation, std::uint32_t times) {
    if (times == 0) return;
    add(equations[equation], times);
    found.push_back({equation, times});
  };
  add(literals, 1);
  guard_.poll(coefficients.size() / 2);
  for (std::size_t at = 0; at < pivots_.size(); ++at) {
    take(pivots_[at].equation, dense_.get(pivots_.size(), free_.size() + 1 + at));
  }
  for (auto each = solved_.rbegin(); each != solved_.rend(); ++each) {
    const std::uint32_t left = coefficients[each->literal.var()];
    take(each->equation, each->literal.negative() ? left : negated(left));
  }
  return found;
}

std::optional<std::vector<multiple>> elimination::refute(clause_view literals,
                                                         std::uint32_t count) {
  if (values_.width() == 0) prepare();
  reduce(literals, count);
  if (dense_.leading_column(pivots_.size()) != free_.size()) return std::nullopt;
  return equations_behind(literals);
}

packed_matrix elimination::solutions(std::size_t count, random_source& random) const {
  const variable ones = system_.counted.clauses.num_vars();
  packed_matrix values(system_.modulus, ones + 1, count);
  std::vector<bool> is_bound(free_.size());
  for (const pivot& each : pivots_) is_bound[each.column] = true;
  guard_.poll(count * free_.size() / 2 + pivots_.size() * free_.size());
  for (std::size_t sample = 0; sample < count; ++sample) {
    values.set(ones, sample, 1);
    for (std::size_t column = 0; column < free_.size(); ++column) {
      if (!is_bound[column]) values.set(free_[column], sample, random.below(system_.modulus));
    }
  }
  // A pivot's row has no column of an earlier one.
  for (std::size_t at = pivots_.size(); at-- > 0;) {
    const std::size_t own = pivots_[at].column;
    std::uint32_t factor = 1;
    while (negated(std::uint64_t{factor} * dense_.get(at, own)) != 1) ++factor;
    for (std::size_t column = own + 1; column <= free_.size(); ++column) {
      values.add(free_[own], factor * dense_.get(at, column) % system_.modulus,
                 values[column < free_.size() ? free_[column] : ones]);
    }
  }
  solve_in(values, ones);
  return values;
}

}  // namespace bj::linear
