#include "library/stabilizer/alignment/outline.h"

#include <algorithm>
#include <array>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

constexpr std::uint32_t most_gate_clauses = 16;
constexpr std::size_t longest_gate_clause = 9;

class outliner {
 public:
  outliner(const cnf& formula, watchdog& guard)
      : formula_(formula),
        guard_(guard),
        occurrences_(occurrences(formula, guard)),
        gone_(formula.size()),
        counts_(formula.num_vars()) {
    for (variable var = 0; var < formula.num_vars(); ++var) {
      for (const bool negative : {false, true}) {
        counts_[var] += static_cast<std::uint32_t>(clauses_of({var, negative}).size());
      }
    }
  }

  std::vector<clause_index> run() {
    for (variable first = 0; first < formula_.num_vars(); ++first) {
      for (agenda_.push_back(first); !agenda_.empty();) {
        const variable var = agenda_.back();
        agenda_.pop_back();
        guard_.poll(2);
        if (counts_[var] > 0 && counts_[var] <= most_gate_clauses && is_unread_gate(var)) drop();
      }
    }
    std::vector<clause_index> left;
    for (clause_index index = 0; index < formula_.size(); ++index) {
      if (!gone_[index]) left.push_back(index);
    }
    return left;
  }

 private:
  std::span<const clause_index> clauses_of(quanton literal) const {
    return occurrences_[literal.code()];
  }

  bool clash(clause_view one, clause_view other, variable besides) const {
    return one.size() <= longest_gate_clause && other.size() <= longest_gate_clause &&
           std::ranges::any_of(one, [&](quanton literal) {
             return literal.var() != besides && std::ranges::find(other, ~literal) != other.end();
           });
  }

  /// Leaves its clauses in sides_.
  bool is_unread_gate(variable var) {
    for (const bool negative : {false, true}) {
      sides_[negative].clear();
      for (const clause_index index : clauses_of({var, negative})) {
        if (!gone_[index]) sides_[negative].push_back(index);
      }
      guard_.poll(clauses_of({var, negative}).size() / 2);
      if (sides_[negative].empty()) return false;
    }
    for (const clause_index one : sides_[0]) {
      for (const clause_index other : sides_[1]) {
        guard_.poll(1);
        if (!clash(formula_[one], formula_[other], var)) return false;
      }
    }
    return true;
  }

  void drop() {
    for (const std::vector<clause_index>& side : sides_) {
      for (const clause_index index : side) {
        if (gone_[index]) continue;
        gone_[index] = true;
        for (const quanton literal : formula_[index]) {
          --counts_[literal.var()];
          agenda_.push_back(literal.var());
        }
      }
    }
  }

  const cnf& formula_;
  watchdog& guard_;
  flat_lists<clause_index> occurrences_;
  std::vector<bool> gone_;
  /// By variable, its occurrences in the clauses that are left.
  std::vector<std::uint32_t> counts_;
  std::vector<variable> agenda_;
  std::array<std::vector<clause_index>, 2> sides_;
};

}  // namespace

std::vector<clause_index> outline_clauses(const cnf& formula, watchdog& guard) {
  return outliner(formula, guard).run();
}

cnf outline_of(const cnf& formula, watchdog& guard) {
  return formula.subset(outline_clauses(formula, guard));
}

}  // namespace bj
