#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "library/formula/quanton.h"

namespace bj {

using clause_view = std::span<const quanton>;
/// A clause's position in its formula.
using clause_index = std::uint32_t;
/// One truth value for each variable.
using model = std::vector<bool>;

enum class verdict : std::uint8_t { unknown, satisfiable, unsatisfiable };

/// A list of clauses in one array, exactly as they were added: repeated literals, tautologies and
/// empty clauses included. It holds fewer than 2^32 literals.
class cnf {
 public:
  class iterator {
   public:
    iterator(const quanton* literals, const std::uint32_t* start)
        : literals_(literals), start_(start) {}
    clause_view operator*() const { return {literals_ + start_[0], literals_ + start_[1]}; }
    iterator& operator++() {
      ++start_;
      return *this;
    }
    bool operator==(const iterator&) const = default;

   private:
    const quanton* literals_;
    const std::uint32_t* start_;
  };

  cnf() = default;
  explicit cnf(variable num_vars) : num_vars_(num_vars) {}

  /// Appends a literal to the open clause. The variable count grows to include it.
  void push(quanton literal) {
    literals_.push_back(literal);
    if (literal.var() >= num_vars_) num_vars_ = literal.var() + 1;
  }
  /// Ends the open clause.
  void close() { starts_.push_back(static_cast<std::uint32_t>(literals_.size())); }
  /// `clause` must not point into this formula.
  void add(clause_view clause) {
    for (const quanton literal : clause) push(literal);
    close();
  }
  void add(std::initializer_list<quanton> clause) { add(clause_view(clause)); }
  /// Keeps the variables, and the memory.
  void clear() { keep_first(0); }
  /// The same for all but the first `count` clauses.
  void keep_first(clause_index count) {
    literals_.resize(starts_[count]);
    starts_.resize(std::size_t{count} + 1);
  }
  variable new_variable() { return num_vars_++; }
  void reserve(std::size_t clauses, std::size_t literals) {
    starts_.reserve(clauses + 1);
    literals_.reserve(literals);
  }

  variable num_vars() const { return num_vars_; }
  /// The length of an array indexed by literal code.
  std::size_t num_codes() const { return 2 * std::size_t{num_vars_}; }
  std::size_t num_literals() const { return literals_.size(); }
  clause_index size() const { return static_cast<clause_index>(starts_.size() - 1); }
  bool empty() const { return size() == 0; }
  std::size_t bytes() const { return 4 * (literals_.capacity() + starts_.capacity()); }

  clause_view operator[](std::size_t index) const {
    return {literals_.data() + starts_[index], literals_.data() + starts_[index + 1]};
  }
  /// The literals of all clauses, in order.
  clause_view literals() const { return literals_; }
  iterator begin() const { return {literals_.data(), starts_.data()}; }
  iterator end() const { return {literals_.data(), starts_.data() + size()}; }
  /// The clauses at these positions, over the same variables.
  cnf subset(std::span<const clause_index> positions) const {
    cnf part(num_vars_);
    part.starts_.reserve(positions.size() + 1);
    for (const clause_index position : positions) {
      const clause_view clause = (*this)[position];
      part.literals_.insert(part.literals_.end(), clause.begin(), clause.end());
      part.close();
    }
    return part;
  }

  /// The first `count` clauses, over the same variables.
  cnf first(clause_index count) const {
    cnf part(num_vars_);
    part.starts_.assign(starts_.begin(), starts_.begin() + count + 1);
    part.literals_.assign(literals_.begin(), literals_.begin() + starts_[count]);
    return part;
  }

  bool operator==(const cnf&) const = default;

 private:
  variable num_vars_ = 0;
  std::vector<quanton> literals_;
  std::vector<std::uint32_t> starts_{0};
};

/// Sorts a clause, and drops its repeated literals. False if it is a tautology.
inline bool tidy_up(std::vector<quanton>& clause) {
  std::sort(clause.begin(), clause.end());
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  const auto clash = [](quanton one, quanton other) { return one == ~other; };
  return std::adjacent_find(clause.begin(), clause.end(), clash) == clause.end();
}

/// Makes the first literal of `clause` true if the clause is false. Going so through the clauses
/// that a simplification took out, from the last to the first, completes a model.
inline void repair(model& values, clause_view clause) {
  for (const quanton literal : clause) {
    if (values[literal.var()] != literal.negative()) return;
  }
  values[clause[0].var()] = !clause[0].negative();
}

inline void repair(model& values, const cnf& taken_out) {
  for (clause_index index = taken_out.size(); index-- > 0;) repair(values, taken_out[index]);
}

}  // namespace bj
