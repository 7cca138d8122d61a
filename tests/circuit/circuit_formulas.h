#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "library/formula/substitution.h"
#include "library/search/solve_counters.h"
#include "library/search/solve_options.h"
#include "programs/generate/disguise.h"
#include "tests/support/oracle.h"
#include "tests/support/rounds.h"

namespace bj::testing {

/// Of each random test.
inline constexpr int circuit_rounds = scaled(500);

using wires = std::vector<quanton>;
/// Bit i is the value where the inputs spell i.
using function_table = std::vector<bool>;

enum class encoding : std::uint8_t {
  /// A clause for each prime implicant of some cover, as ABC writes.
  primes,
  /// A clause for each row of the table.
  rows,
  /// The output is a variable of its own, asserted to equal the function, as yosys writes.
  tied,
};

/// Writes gates as clauses.
class circuit_writer {
 public:
  circuit_writer(variable inputs, encoding style, random_source& random)
      : clauses(inputs), style_(style), random_(random) {}

  quanton fresh() { return {clauses.new_variable(), false}; }

  quanton table(const wires& inputs, const function_table& values) {
    const quanton out = fresh();
    for (std::uint32_t row = 0; row < values.size(); ++row) {
      const std::uint32_t free = style_ == encoding::rows ? 0 : free_inputs(values, row);
      wires clause{out ^ !values[row]};
      for (std::size_t at = 0; at < inputs.size(); ++at) {
        if ((free >> at & 1) == 0) clause.push_back(inputs[at] ^ ((row >> at & 1) != 0));
      }
      if (std::ranges::find(own_, clause) == own_.end()) own_.push_back(clause);
    }
    for (const wires& clause : own_) clauses.add(clause);
    own_.clear();
    if (style_ != encoding::tied) return out;
    const quanton cell = fresh();
    clauses.add({~all({~all({cell, out}), ~all({~cell, ~out})})});
    return cell;
  }

  quanton all(const wires& inputs) {
    const quanton out = fresh();
    wires wide{out};
    for (const quanton input : inputs) {
      clauses.add({~out, input});
      wide.push_back(~input);
    }
    clauses.add(wide);
    return out;
  }
  quanton both(quanton one, quanton other) {
    return table({one, other}, {false, false, false, true});
  }
  quanton differ(quanton one, quanton other) {
    return table({one, other}, {false, true, true, false});
  }
  quanton differ_by_ands(quanton one, quanton other) {
    return both(~both(one, other), ~both(~one, ~other));
  }
  quanton select(quanton condition, quanton then, quanton otherwise) {
    return table({otherwise, then, condition},
                 {false, true, false, true, false, false, true, true});
  }

  /// The sum of two numbers, lowest bit first, in one of two forms that share only their carries.
  wires add(const wires& one, const wires& other, bool by_ands) {
    wires sum;
    quanton carry = both(one[0], other[0]);
    sum.push_back(differ(one[0], other[0]));
    for (std::size_t bit = 1; bit < one.size(); ++bit) {
      if (by_ands) {
        const quanton half = differ_by_ands(one[bit], carry);
        sum.push_back(differ_by_ands(half, other[bit]));
        carry = ~both(~both(one[bit], carry), ~both(half, other[bit]));
      } else {
        const quanton half = differ(one[bit], other[bit]);
        sum.push_back(differ(half, carry));
        carry = select(half, carry, one[bit]);
      }
    }
    return sum;
  }

  /// As many bits of the product as the factors have. A row other than 0 may get the other adder.
  wires multiply(const wires& one, const wires& other, bool by_ands, std::size_t odd_row = 0) {
    wires product;
    for (std::size_t shift = 0; shift < one.size(); ++shift) {
      wires row;
      for (std::size_t bit = 0; bit + shift < one.size(); ++bit) {
        row.push_back(both(one[bit], other[shift]));
      }
      const auto upper = product.begin() + static_cast<std::ptrdiff_t>(shift);
      if (shift > 0) row = add({upper, product.end()}, row, by_ands != (shift == odd_row));
      product.resize(shift);
      product.insert(product.end(), row.begin(), row.end());
    }
    return product;
  }

  /// Asserts that the two differ somewhere. With `one_sided`, as Plaisted and Greenbaum would.
  void assert_different(const wires& one, const wires& other, bool one_sided = false) {
    wires differences;
    for (std::size_t bit = 0; bit < one.size(); ++bit) {
      differences.push_back(one_sided ? fresh() : differ(one[bit], other[bit]));
      if (!one_sided) continue;
      clauses.add({~differences.back(), one[bit], other[bit]});
      clauses.add({~differences.back(), ~one[bit], ~other[bit]});
    }
    clauses.add(differences);
  }

  cnf disguised() { return generate::disguise(clauses, random_); }

  cnf clauses;

 private:
  /// A largest set of inputs that do not matter in this row.
  static std::uint32_t free_inputs(const function_table& values, std::uint32_t row) {
    std::uint32_t free = 0;
    for (std::uint32_t input = 1; input < values.size(); input *= 2) {
      bool same = true;
      for (std::uint32_t other = 0; other < values.size(); ++other) {
        same &= ((other ^ row) & ~(free | input)) != 0 || values[other] == values[row];
      }
      if (same) free |= input;
    }
    return free;
  }

  encoding style_;
  random_source& random_;
  std::vector<wires> own_;
};

inline wires inputs_from(variable first, variable count) {
  wires made;
  for (variable var = first; var < first + count; ++var) made.emplace_back(var, false);
  return made;
}

inline function_table random_table(random_source& random, std::size_t inputs) {
  function_table values(std::size_t{1} << inputs);
  for (auto&& value : values) value = random.coin();
  return values;
}

/// Two multipliers with different adders, asserted to differ.
inline cnf multiplier_miter(variable bits, encoding style, random_source& random,
                            bool one_sided = false) {
  circuit_writer made(2 * bits, style, random);
  const wires one = inputs_from(0, bits);
  const wires other = inputs_from(bits, bits);
  const wires first = made.multiply(one, other, false);
  made.assert_different(first, made.multiply(one, other, true), one_sided);
  return made.disguised();
}

/// A random circuit against a copy with some gates split on an input. With `planted`, one row of
/// one gate differs, which may or may not show. Some have constraints on top, or a clause missing.
inline cnf random_circuit_miter(random_source& random, bool planted) {
  const variable num_inputs = 3 + random.below(12);
  const std::uint32_t gates = 5 + random.below(40);
  circuit_writer made(num_inputs, static_cast<encoding>(random.below(3)), random);
  std::array<wires, 2> copies{identity(num_inputs), identity(num_inputs)};
  const std::uint32_t wrong = planted ? random.below(gates) : gates;
  for (std::uint32_t gate = 0; gate < gates; ++gate) {
    wires picked(2 + random.below(3));
    for (quanton& each : picked) each = {random.below(copies[0].size()), random.coin()};
    function_table values = random_table(random, picked.size());
    // Conjunctions make wires that are seldom true.
    if (random.below(3) == 0) {
      values.assign(values.size(), false);
      values.back() = true;
    }
    copies[0].push_back(made.table(compose(picked, copies[0]), values));
    if (gate == wrong) values[random.below(values.size())].flip();
    wires inputs = compose(picked, copies[1]);
    if (random.coin()) {
      copies[1].push_back(made.table(inputs, values));
      continue;
    }
    const quanton last = inputs.back();
    inputs.pop_back();
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    const quanton low = made.table(inputs, {values.begin(), middle});
    copies[1].push_back(made.select(last, made.table(inputs, {middle, values.end()}), low));
  }
  // Outputs that simulation takes for constants, and a search does not.
  if (random.below(3) == 0) {
    wires rare{copies[0].back()};
    for (int input = 0; input < 40; ++input) rare.push_back(made.fresh());
    copies[0].back() = made.all(rare);
    rare[0] = copies[1].back();
    copies[1].back() = made.all(rare);
  }
  const std::ptrdiff_t outputs = 1 + random.below(gates);
  made.assert_different({copies[0].end() - outputs, copies[0].end()},
                        {copies[1].end() - outputs, copies[1].end()}, random.coin());
  const std::uint32_t constraints = random.coin() ? 0 : random.below(12);
  for (const clause_view clause :
       random_formula(random, made.clauses.num_vars(), constraints, 1, 4)) {
    made.clauses.add(clause);
  }
  const cnf whole = made.disguised();
  cnf formula(whole.num_vars());
  for (clause_index at = random.below(4) == 0 ? 1 : 0; at < whole.size(); ++at)
    formula.add(whole[at]);
  return formula;
}

/// Options under which the circuit engine has every turn that it can use. With few conflicts even
/// a small formula has pieces.
inline solve_options circuit_first(solve_options options = {}, std::uint64_t conflicts = 100) {
  options.circuit.eager = true;
  // It would answer small circuits before anything else is tried.
  options.circuit.exhaust = false;
  options.circuit.conflicts = conflicts;
  const auto row =
      std::ranges::find(engine_table(), &solve_counters::circuit_work, &engine_row::work);
  options.engines = {row, 1};
  return options;
}

}  // namespace bj::testing
