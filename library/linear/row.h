#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "library/formula/random.h"
#include "library/formula/substitution.h"

namespace bj::linear {

/// Some clauses of a formula, in a numbering of their own.
struct excerpt {
  cnf clauses;
  /// The formula's literal for each variable.
  substitution names;
};

class excerpt_builder {
 public:
  /// Variable i is to stand for the i-th of these, which have no variable twice.
  explicit excerpt_builder(clause_view first = {}) {
    for (const quanton literal : first) own(literal);
  }

  /// A variable that is new here is named by this literal.
  quanton own(quanton literal) {
    const auto [entry, is_new] = numbers_.try_emplace(literal.var(), made_.clauses.num_vars());
    if (is_new) {
      made_.clauses.new_variable();
      made_.names.push_back(literal);
    }
    return {entry->second, made_.names[entry->second] != literal};
  }
  void add(clause_view clause) {
    for (const quanton literal : clause) made_.clauses.push(own(literal));
    made_.clauses.close();
  }
  const excerpt& so_far() const { return made_; }
  excerpt finish() { return std::move(made_); }

 private:
  excerpt made_;
  std::unordered_map<variable, variable> numbers_;
};

/// A linear constraint that some clauses seem to imply. It is only a guess until it is proved.
struct row {
  enum class form : std::uint8_t {
    clause,
    /// Unit propagation refutes each case that breaks it, and those cases are few.
    direct,
    /// It has variables of its own, such as a counter's.
    encoded,
  };

  /// Its first `size` variables are the literals that are counted.
  excerpt support;
  std::uint32_t size = 0;
  /// At least so many are true, or for a parity, a number that is even or odd as this is.
  std::uint32_t bound = 0;
  bool is_parity = false;
  form written = form::direct;

  clause_view literals() const { return clause_view(support.names).first(size); }
};

inline std::vector<quanton> negations_of(clause_view literals) {
  std::vector<quanton> negations(literals.begin(), literals.end());
  for (quanton& literal : negations) literal = ~literal;
  return negations;
}

/// Hashes that do not depend on the order.
inline std::uint64_t hash_of_literals(clause_view literals, bool negated = false) {
  std::uint64_t hash = 0;
  for (const quanton literal : literals) hash += mix((literal ^ negated).code());
  return hash;
}

inline std::uint64_t hash_of_variables(clause_view literals) {
  std::uint64_t hash = 0;
  for (const quanton literal : literals) hash += mix(literal.var());
  return hash;
}

/// A row, by its position, and how often it is taken.
struct multiple {
  std::uint32_t row = 0;
  std::uint32_t times = 1;
};

/// Rows whose sum is false. With a modulus, a bound is followed by the other half of its equation.
struct row_sum {
  std::uint32_t modulus = 0;
  std::vector<multiple> rows;
};

}  // namespace bj::linear
