#include "library/solver/incremental_formula.h"

#include <algorithm>
#include <cstdlib>
#include <unordered_map>

#include "library/io/call_error.h"
#include "library/io/input_limits.h"
#include "library/io/renumbering.h"

namespace bj {

void require_literals(std::span<const long> numbers, bool may_be_zero) {
  constexpr long largest = input_limits::largest_variable;
  for (const long number : numbers) {
    if (number == 0 && !may_be_zero) {
      throw call_error(error_code::bad_argument, "0 is not a literal: variables count from 1");
    }
    if (number > largest || number < -largest) {
      throw call_error(error_code::bad_argument, "literal " + std::to_string(number) +
                                                     " is beyond the limit of " +
                                                     std::to_string(largest) + " variables");
    }
  }
}

quanton incremental_formula::internal(long literal) {
  const quanton result = names_->find_or_add(static_cast<std::int32_t>(literal));
  if (result.var() == clauses_.num_vars()) {
    clauses_.new_variable();
    num_vars_ = std::max(num_vars_, std::labs(literal));
  }
  return result;
}

std::vector<quanton> incremental_formula::internal(std::span<const long> literals) {
  require_literals(literals);
  std::vector<quanton> own;
  own.reserve(literals.size());
  for (const long literal : literals) own.push_back(internal(literal));
  return own;
}

std::vector<long> incremental_formula::external(clause_view literals) const {
  std::vector<long> users;
  users.reserve(literals.size() + 1);
  for (const quanton literal : literals) users.push_back(names_->user_literal(literal));
  return users;
}

template <class action>
void incremental_formula::add_all_or_none(std::size_t clauses, std::size_t literals,
                                          const action& add_them) {
  constexpr input_limits limits;
  const clause_index before = clauses_.size();
  if (before + clauses > limits.clauses || clauses_.num_literals() + literals > limits.literals) {
    throw call_error(error_code::file_too_big, "the formula would be too large");
  }
  try {
    add_them();
  } catch (...) {
    clauses_.keep_first(before);
    throw;
  }
}

void incremental_formula::add_clause(std::span<const long> literals) {
  require_literals(literals);
  add_all_or_none(1, literals.size(), [&] {
    for (const long literal : literals) clauses_.push(internal(literal));
    clauses_.close();
  });
}

void incremental_formula::add_clauses(std::span<const long> literals) {
  require_literals(literals, true);
  if (!literals.empty() && literals.back() != 0) {
    throw call_error(error_code::bad_argument, "the last clause does not end in 0");
  }
  const std::size_t clauses = std::ranges::count(literals, 0);
  add_all_or_none(clauses, literals.size() - clauses, [&] {
    for (const long literal : literals) {
      if (literal == 0) {
        clauses_.close();
      } else {
        clauses_.push(internal(literal));
      }
    }
  });
}

void incremental_formula::add(const cnf& added) {
  add_all_or_none(added.size(), added.num_literals(), [&] {
    for (const clause_view clause : added) {
      for (const quanton literal : clause) clauses_.push(internal(literal.dimacs()));
      clauses_.close();
    }
  });
}

void incremental_formula::add(const instance& added) {
  add_all_or_none(added.clauses.size(), added.clauses.num_literals(), [&] {
    const variable first_helper = clauses_.num_vars();
    for (long count = 0; count < added.helper_vars; ++count) {
      names_->add_unnamed();
      clauses_.new_variable();
    }
    for (const clause_view clause : added.clauses) {
      for (const quanton literal : clause) {
        const long helper = added.names[literal.var()] - added.user_vars() - 1;
        clauses_.push(
            helper < 0 ? internal(added.user_literal(literal))
                       : quanton(first_helper + static_cast<variable>(helper), literal.negative()));
      }
      clauses_.close();
    }
  });
  num_vars_ = std::max(num_vars_, added.user_vars());
}

instance incremental_formula::with_units(std::span<const long> units, watchdog& guard) const {
  require_literals(units);
  long user_vars = num_vars_;
  for (const long unit : units) user_vars = std::max(user_vars, std::labs(unit));
  std::unordered_map<variable, long> helper_names;
  const auto numbered_literal = [&](quanton literal) -> long {
    if (names_->is_named(literal.var())) return names_->user_literal(literal);
    const long next = user_vars + std::ssize(helper_names) + 1;
    const long name = helper_names.try_emplace(literal.var(), next).first->second;
    if (name > input_limits::largest_variable) {
      throw call_error(error_code::file_too_big,
                       "no numbers are left for the helpers of XOR lines");
    }
    return literal.negative() ? -name : name;
  };
  cnf numbered;
  numbered.reserve(clauses_.size() + units.size(), clauses_.num_literals() + units.size());
  for (const clause_view clause : clauses_) {
    guard.poll(1 + clause.size());
    for (const quanton literal : clause)
      numbered.push(quanton::from_dimacs(numbered_literal(literal)));
    numbered.close();
  }
  for (const long unit : units) numbered.add({quanton::from_dimacs(unit)});
  instance whole = without_gaps(std::move(numbered), guard);
  whole.helper_vars = std::ssize(helper_names);
  whole.declared_vars = user_vars + whole.helper_vars;
  return whole;
}

void incremental_formula::on_learned(std::size_t longest,
                                     std::function<void(std::int32_t*)> receive) {
  if (!receive) return search_.on_learned(0, {});
  search_.on_learned(longest, [this, receive = std::move(receive)](clause_view clause) {
    learned_.clear();
    for (const quanton literal : clause) learned_.push_back(names_->user_literal(literal));
    if (std::ranges::count(learned_, 0) > 0) return;
    learned_.push_back(0);
    receive(learned_.data());
  });
}

}  // namespace bj
