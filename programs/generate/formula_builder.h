#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/random.h"

namespace bj::generate {

using literal_list = std::vector<quanton>;
/// A list of rows.
using literal_table = std::vector<literal_list>;

/// Throws std::invalid_argument if a formula with so many literals is too large to generate. The
/// count is a `double` so that an estimate cannot overflow.
void require_room(double literals);

/// The constraints and gates that the families are made of.
class formula_builder {
 public:
  explicit formula_builder(random_source& random, cnf start = {});

  quanton fresh() { return {formula_.new_variable(), false}; }
  literal_list fresh(std::size_t count);
  literal_table fresh(std::size_t rows, std::size_t columns);

  void add(clause_view clause);
  void add(std::initializer_list<quanton> clause) { add(clause_view(clause)); }
  void at_most_one(const literal_list& literals);
  /// Sinz's sequential encoding.
  void at_most_one_by_ladder(const literal_list& literals);
  /// Klieber and Kwon's encoding, in groups of three.
  void at_most_one_by_commanders(const literal_list& literals);
  void exactly_one(const literal_list& literals);
  /// Forbids each assignment of the wrong parity.
  void parity(const literal_list& literals, bool odd);

  quanton and_gate(quanton first, quanton second);
  quanton or_gate(quanton first, quanton second) { return ~and_gate(~first, ~second); }
  quanton xor_gate(quanton first, quanton second);

  random_source& random() { return random_; }
  /// `count` different members of `pool`, or all of them if it has fewer. For small counts.
  literal_list sample(const literal_list& pool, std::size_t count);
  literal_list sample_with_signs(const literal_list& pool, std::size_t count);
  /// Every variable so far.
  literal_list variables() const;

  const cnf& formula() const { return formula_; }
  cnf take() { return std::move(formula_); }

 private:
  random_source& random_;
  cnf formula_;
};

literal_list column_of(const literal_table& table, std::size_t column);

/// The numbers from 0 to `count` - 1, in random order.
std::vector<variable> random_order(std::size_t count, random_source& random);

double binomial(long items, long chosen);

/// Calls `visit` with each ascending list of `size` numbers below `items`.
void for_each_subset(long items, long size,
                     const std::function<void(const std::vector<long>&)>& visit);

}  // namespace bj::generate
