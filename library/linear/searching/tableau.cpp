#include "library/linear/searching/tableau.h"

#include <optional>

namespace bj::linear {
namespace {

enum state_row : std::uint8_t {
  open_now,
  true_now,
  open_before,
  true_before,
  all_open,
  num_state_rows
};
constexpr variable no_variable = ~0U;

/// Calls `visit` with the column of each bit that is set.
template <class visitor>
void each_bit(std::span<const packed_matrix::word> words, const visitor& visit) {
  for (std::size_t at = 0; at < words.size(); ++at) {
    for (packed_matrix::word left = words[at]; left != 0; left &= left - 1) {
      visit(static_cast<variable>(64 * at + std::countr_zero(left)));
    }
  }
}

/// Adds `row` to the others that have this column.
void clear_column(packed_matrix& matrix, std::size_t num_rows, std::size_t row, std::size_t column,
                  watchdog& guard) {
  std::size_t additions = 0;
  for (std::size_t other = 0; other < num_rows; ++other) {
    if (other == row || matrix.get(other, column) == 0) continue;
    matrix.add(other, 1, matrix[row]);
    ++additions;
  }
  guard.expired((num_rows + additions * (4 + matrix.width())) / 8);
}

}  // namespace

tableau::tableau(const congruences& system, variable num_shared, watchdog& guard)
    : num_shared_(num_shared),
      guard_(guard),
      rows_(2, 0, 0),
      defining_(2, system.counts.size(), system.counted.clauses.num_vars() + 1),
      num_vars_(system.counted.clauses.num_vars()),
      state_(2, num_state_rows, num_shared + 1) {
  const cnf& equations = system.counted.clauses;
  // The columns go from the last variable to the first, and then comes the constant.
  for (clause_index row = 0; row < equations.size(); ++row) {
    std::uint32_t constant = system.counts[row];
    for (const quanton literal : equations[row]) {
      defining_.set(row, num_vars_ - 1 - literal.var(), 1);
      constant += literal.negative() ? 1 : 0;
    }
    defining_.set(row, num_vars_, constant % 2);
  }
  for (clause_index row = 0; row < equations.size(); ++row) {
    guard.poll(0);
    const std::size_t column = defining_.leading_column(row);
    defined_.push_back(column < num_vars_ ? static_cast<variable>(num_vars_ - 1 - column)
                                          : no_variable);
    if (column < num_vars_) clear_column(defining_, equations.size(), row, column, guard);
  }
  rows_ = packed_matrix(
      2, std::ranges::count_if(defined_, [&](variable var) { return var < num_shared; }),
      num_shared + 1);
  for (clause_index row = 0; row < equations.size(); ++row) {
    if (defined_[row] >= num_shared) continue;
    each_bit(defining_[row], [&](variable column) {
      rows_.set(basics_.size(), column == num_vars_ ? num_shared : num_vars_ - 1 - column, 1);
    });
    basics_.push_back(std::exchange(defined_[row], no_variable));
  }
  for (variable var = 0; var < num_shared; ++var) state_.set(all_open, var, 1);
}

congruences tableau::shared_part() const {
  congruences part{2, {cnf(num_shared_), {}}, {}};
  for (std::size_t row = 0; row < num_rows(); ++row) {
    each_bit(rows_[row], [&](variable var) {
      if (var != num_shared_) part.counted.clauses.push({var, false});
    });
    part.counted.clauses.close();
    part.counts.push_back(rows_.get(row, num_shared_));
  }
  return part;
}

void tableau::complete(model& values) const {
  values.resize(num_vars_);
  for (std::size_t row = 0; row < defined_.size(); ++row) {
    if (defined_[row] == no_variable) continue;
    bool is_odd = false;
    each_bit(defining_[row], [&](variable column) {
      is_odd ^= column == num_vars_ || values[num_vars_ - 1 - column];
    });
    if (is_odd) values[defined_[row]].flip();
  }
}

/// The clause that the row gives under the present values. `forced` is its open variable, if any.
void tableau::explain(std::size_t row, variable forced, cnf& reasons) const {
  bool is_odd = false;
  each_bit(rows_[row], [&](variable var) {
    const bool is_true = state_.get(true_now, var) != 0;
    is_odd ^= is_true;
    if (var != forced && var != num_shared_) reasons.push({var, is_true});
  });
  if (forced != no_variable) reasons.push({forced, !is_odd});
  reasons.close();
  guard_.expired(reasons[reasons.size() - 1].size() / 2);
}

void tableau::propagate(clause_view trail, cnf& reasons) {
  const std::span<word> open = state_[open_now];
  const std::span<word> is_true = state_[true_now];
  std::ranges::copy(state_[all_open], open.begin());
  std::ranges::fill(is_true, 0);
  state_.set(true_now, num_shared_, 1);
  for (const quanton literal : trail) {
    if (literal.var() >= num_shared_) continue;
    const word bit = word{1} << literal.var() % 64;
    open[literal.var() / 64] ^= bit;
    is_true[literal.var() / 64] |= literal.negative() ? 0 : bit;
  }
  guard_.expired(2 + trail.size() / 4);
  if (was_quiet_ && std::ranges::equal(open, state_[open_before]) &&
      std::ranges::equal(is_true, state_[true_before]))
    return;

  // The first open variable of a row, unless it is this one.
  const auto open_in = [&](std::size_t row, variable besides) {
    const std::span<const word> bits = rows_[row];
    for (std::size_t at = 0; at < bits.size(); ++at) {
      const word left = bits[at] & open[at] & ~(at == besides / 64 ? word{1} << besides % 64 : 0);
      if (left != 0) return static_cast<variable>(64 * at + std::countr_zero(left));
    }
    return no_variable;
  };
  guard_.expired(num_rows() * (2 + rows_.width()) / 6);
  std::optional<std::size_t> conflict;
  for (std::size_t row = 0; row < num_rows() && !conflict; ++row) {
    if (state_.get(open_now, basics_[row]) != 0) continue;
    if (const variable next = open_in(row, no_variable); next != no_variable) {
      basics_[row] = next;
      clear_column(rows_, num_rows(), row, next, guard_);
      continue;
    }
    word ones = 0;
    for (std::size_t at = 0; at < is_true.size(); ++at) ones ^= rows_[row][at] & is_true[at];
    if (__builtin_parityll(ones) != 0) conflict = row;
  }
  if (conflict) explain(*conflict, no_variable, reasons);
  for (std::size_t row = 0; row < num_rows() && !conflict; ++row) {
    if (state_.get(open_now, basics_[row]) != 0 && open_in(row, basics_[row]) == no_variable) {
      explain(row, basics_[row], reasons);
    }
  }
  was_quiet_ = reasons.empty();
  std::ranges::copy(open, state_[open_before].begin());
  std::ranges::copy(is_true, state_[true_before].begin());
}

}  // namespace bj::linear
