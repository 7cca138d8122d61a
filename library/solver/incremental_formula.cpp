#include "library/solver/incremental_formula.h"

#include <algorithm>
#include <cstdlib>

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
  if (added.helper_vars > 0 && num_vars_ > added.user_vars()) {
    throw call_error(error_code::bad_argument, "the XOR lines need the variables after " +
                                                   std::to_string(added.user_vars()) +
                                                   ", which are in use: add such a file first");
  }
  add_all_or_none(added.clauses.size(), added.clauses.num_literals(), [&] {
    for (const clause_view clause : added.clauses) {
      for (const quanton literal : clause) clauses_.push(internal(added.user_literal(literal)));
      clauses_.close();
    }
  });
  num_vars_ = std::max(num_vars_, added.declared_vars);
}

instance incremental_formula::with_units(std::span<const long> units, watchdog& guard) const {
  require_literals(units);
  cnf numbered;
  numbered.reserve(clauses_.size() + units.size(), clauses_.num_literals() + units.size());
  for (const clause_view clause : clauses_) {
    guard.poll(1 + clause.size());
    for (const quanton literal : clause) {
      numbered.push(quanton::from_dimacs(names_->user_literal(literal)));
    }
    numbered.close();
  }
  for (const long unit : units) numbered.add({quanton::from_dimacs(unit)});
  instance whole = without_gaps(std::move(numbered), guard);
  whole.declared_vars = std::max(whole.declared_vars, num_vars_);
  return whole;
}

void incremental_formula::on_learned(std::size_t longest,
                                     std::function<void(std::int32_t*)> receive) {
  if (!receive) return search_.on_learned(0, {});
  search_.on_learned(longest, [this, receive = std::move(receive)](clause_view clause) {
    learned_.clear();
    for (const quanton literal : clause) learned_.push_back(names_->user_literal(literal));
    learned_.push_back(0);
    receive(learned_.data());
  });
}

}  // namespace bj
