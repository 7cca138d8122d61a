#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "library/models/propagator.h"

namespace bj {

/// A stack of components: parts of what is left of a formula that share no variable, so that their
/// counts multiply. Each is known by its position. The one at 0 stands for the whole formula, and
/// is only there to be split.
class component_stack {
 public:
  component_stack(const propagator& state, watchdog& guard);

  std::size_t size() const { return components_.size(); }
  /// Keeps the first `length` components.
  void truncate(std::size_t length);
  /// Pushes the parts that `parent` has under the present assignment, the smallest first. Returns
  /// its open variables that are in no clause any more, which are valid until the next split.
  std::span<const variable> split(std::size_t parent);

  /// Ascending. Valid until the next split.
  std::span<const variable> variables(std::size_t position) const {
    return {words_.data() + components_[position].start, components_[position].variables};
  }
  bool is_one_clause(std::size_t position) const { return components_[position].clauses == 1; }
  /// How many clauses held `var` at the last split that met it.
  std::uint32_t frequency(variable var) const { return frequency_[var]; }

  /// Sets `key` to bytes that are equal only for the same clauses on the same variables.
  void write_key(std::size_t position, std::string& key) const;
  /// The component as a formula without repeats, whose variable i is variables(position)[i]. The
  /// assignment must be the one under which it was split off.
  cnf extract(std::size_t position);
  /// A literal of the component that was extracted last, as it is in that formula.
  quanton as_extracted(quanton literal) const {
    return {local_names_[literal.var()], literal.negative()};
  }

 private:
  /// Its variables are in `words_`, followed by its clauses that have lost a literal. Its other
  /// clauses are those that lie wholly within its variables, so they need no list.
  struct component {
    std::size_t start = 0;
    std::uint32_t variables = 0;
    std::uint32_t shortened = 0;
    std::uint32_t clauses = 0;
  };

  component explore(variable seed);
  void reach(variable var);
  bool take_clause(clause_index index);
  std::span<const clause_index> shortened(const component& part) const {
    return {words_.data() + part.start + part.variables, part.shortened};
  }

  const propagator& state_;
  watchdog& guard_;
  std::vector<component> components_;
  std::vector<std::uint32_t> words_;
  /// By component, the length of `words_` before the split that pushed it.
  std::vector<std::size_t> floors_;

  /// Counts the explorations. Those of the present split are the ones above `split_start_`.
  std::uint64_t exploration_ = 0;
  std::uint64_t split_start_ = 0;
  /// The last exploration that met each variable, and each clause.
  std::vector<std::uint64_t> variable_met_;
  std::vector<std::uint64_t> clause_met_;
  std::vector<std::uint32_t> frequency_;
  std::vector<clause_index> shortened_;
  std::vector<variable> unconstrained_;
  /// By exploration of the present split, where its next variable goes.
  std::vector<std::size_t> cursors_;
  std::vector<variable> local_names_;
};

}  // namespace bj
