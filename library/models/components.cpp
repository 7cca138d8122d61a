#include "library/models/components.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "library/formula/canon_cnf.h"
#include "library/formula/encoding.h"

namespace bj {
namespace {

void put_ascending(std::string& bytes, std::span<const std::uint32_t> numbers) {
  std::uint32_t before = 0;
  for (const std::uint32_t number : numbers) {
    put_varint(bytes, number - before);
    before = number;
  }
}

}  // namespace

component_stack::component_stack(const propagator& state, watchdog& guard)
    : state_(state),
      guard_(guard),
      components_{{0, state.num_vars(), 0, 0}},
      words_(state.num_vars()),
      floors_{0},
      variable_met_(state.num_vars()),
      clause_met_(state.clauses().size()),
      frequency_(state.num_vars()),
      local_names_(state.num_vars()) {
  std::iota(words_.begin(), words_.end(), 0);
}

void component_stack::truncate(std::size_t length) {
  if (length == size()) return;
  words_.resize(floors_[length]);
  components_.resize(length);
  floors_.resize(length);
}

std::span<const variable> component_stack::split(std::size_t parent) {
  const component whole = components_[parent];
  const auto first_part = static_cast<std::ptrdiff_t>(size());
  const std::size_t floor = words_.size();
  unconstrained_.clear();
  split_start_ = exploration_;
  cursors_.clear();
  for (std::size_t at = whole.start; at < whole.start + whole.variables; ++at) {
    const variable var = words_[at];
    if (!state_.is_open(var) || variable_met_[var] > split_start_) continue;
    const component part = explore(var);
    cursors_.push_back(part.start);
    if (part.clauses > 0) {
      components_.push_back(part);
    } else {
      unconstrained_.push_back(var);
    }
  }
  // The parent's variables ascend, so dealing them out again sorts every part.
  for (std::size_t at = whole.start; at < whole.start + whole.variables; ++at) {
    const variable var = words_[at];
    if (state_.is_open(var)) words_[cursors_[variable_met_[var] - split_start_ - 1]++] = var;
  }
  std::sort(components_.begin() + first_part, components_.end(),
            [](const component& one, const component& other) {
              return std::pair(one.variables, one.start) < std::pair(other.variables, other.start);
            });
  floors_.resize(size(), floor);
  if (static_cast<std::ptrdiff_t>(size()) == first_part) words_.resize(floor);
  guard_.poll(10 + whole.variables / 2);
  return unconstrained_;
}

/// A breadth-first search, whose queue is the end of `words_`.
component_stack::component component_stack::explore(variable seed) {
  component part{.start = words_.size()};
  ++exploration_;
  shortened_.clear();
  reach(seed);
  for (std::size_t next = part.start; next < words_.size(); ++next) {
    const variable var = words_[next];
    for (const quanton literal : {quanton(var, false), quanton(var, true)}) {
      for (const quanton other : state_.implied_by(literal)) {
        if (!state_.is_open(other)) continue;
        reach(other.var());
        ++frequency_[var];
        part.clauses += other.var() > var ? 1 : 0;
      }
      for (const clause_index index : state_.long_clauses_with(literal)) {
        if (clause_met_[index] <= split_start_ && take_clause(index)) ++part.clauses;
      }
      guard_.poll(1 + state_.implied_by(literal).size() / 2 +
                  state_.long_clauses_with(literal).size());
    }
  }
  part.variables = static_cast<std::uint32_t>(words_.size() - part.start);
  part.shortened = static_cast<std::uint32_t>(shortened_.size());
  std::sort(shortened_.begin(), shortened_.end());
  words_.insert(words_.end(), shortened_.begin(), shortened_.end());
  return part;
}

inline void component_stack::reach(variable var) {
  if (variable_met_[var] == exploration_) return;
  variable_met_[var] = exploration_;
  frequency_[var] = 0;
  words_.push_back(var);
}

/// False if the clause is satisfied.
inline bool component_stack::take_clause(clause_index index) {
  clause_met_[index] = exploration_;
  const clause_view clause = state_.clauses()[index];
  bool lost_a_literal = false;
  for (const quanton literal : clause) {
    if (state_.is_true(literal)) return false;
    lost_a_literal |= state_.is_false(literal);
  }
  for (const quanton literal : clause) {
    if (!state_.is_open(literal)) continue;
    reach(literal.var());
    ++frequency_[literal.var()];
  }
  if (lost_a_literal) shortened_.push_back(index);
  return true;
}

void component_stack::write_key(std::size_t position, std::string& key) const {
  key.clear();
  put_varint(key, components_[position].variables);
  put_ascending(key, variables(position));
  put_ascending(key, shortened(components_[position]));
}

cnf component_stack::extract(std::size_t position) {
  const component& part = components_[position];
  variable next_name = 0;
  for (const variable var : variables(position)) local_names_[var] = next_name++;

  cnf formula(part.variables);
  formula.reserve(part.clauses, 2 * std::size_t{part.clauses});
  const auto push = [&](quanton literal) { formula.push(as_extracted(literal)); };
  const auto add_rest_of = [&](clause_view clause) {
    for (const quanton literal : clause) {
      if (state_.is_open(literal)) push(literal);
    }
    formula.close();
  };
  const auto is_open = [&](quanton literal) { return state_.is_open(literal); };
  for (const variable var : variables(position)) {
    for (const quanton literal : {quanton(var, false), quanton(var, true)}) {
      for (const quanton other : state_.implied_by(~literal)) {
        if (other.var() < var || !is_open(other)) continue;
        push(literal);
        push(other);
        formula.close();
      }
      for (const clause_index index : state_.long_clauses_with(literal)) {
        const clause_view clause = state_.clauses()[index];
        if (clause[0] == literal && std::all_of(clause.begin(), clause.end(), is_open)) {
          add_rest_of(clause);
        }
      }
      guard_.poll(1 + state_.implied_by(~literal).size() / 2 +
                  state_.long_clauses_with(literal).size());
    }
  }
  if (part.shortened == 0) return formula;
  for (const clause_index index : shortened(part)) add_rest_of(state_.clauses()[index]);
  // Two clauses may have become the same.
  return sorted_form(formula, identity(part.variables), part.variables, guard_);
}

}  // namespace bj
