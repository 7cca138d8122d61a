// Ordinary formulas with no symmetry to speak of: multiplier circuits, and random 3-SAT.

#include <bit>
#include <limits>

#include "programs/generate/family_groups.h"
#include "programs/generate/formula_builder.h"

namespace bj::generate {
namespace {

quanton take_last(literal_list& bits) {
  const quanton last = bits.back();
  bits.pop_back();
  return last;
}

/// Replaces two or three bits of one weight by their sum, and returns the carry.
quanton add_last_bits(formula_builder& out, literal_list& bits) {
  const quanton first = take_last(bits);
  const quanton second = take_last(bits);
  const quanton half_sum = out.xor_gate(first, second);
  const quanton half_carry = out.and_gate(first, second);
  if (bits.empty()) {
    bits.push_back(half_sum);
    return half_carry;
  }
  const quanton third = take_last(bits);
  bits.push_back(out.xor_gate(half_sum, third));
  return out.or_gate(half_carry, out.and_gate(half_sum, third));
}

/// All three numbers have their lowest bit first.
literal_list multiply(formula_builder& out, const literal_list& left, const literal_list& right) {
  const std::size_t width = left.size() + right.size();
  literal_table of_weight(width + 1);
  for (std::size_t row = 0; row < left.size(); ++row) {
    for (std::size_t column = 0; column < right.size(); ++column) {
      of_weight[row + column].push_back(out.and_gate(left[row], right[column]));
    }
  }
  literal_list product;
  for (std::size_t weight = 0; weight < width && !of_weight[weight].empty(); ++weight) {
    literal_list& bits = of_weight[weight];
    while (bits.size() > 1) of_weight[weight + 1].push_back(add_last_bits(out, bits));
    product.push_back(bits.front());
  }
  return product;
}

void miter(formula_builder& out, size_list sizes) {
  const literal_table factors = out.fresh(2, sizes[0]);
  const literal_list forward = multiply(out, factors[0], factors[1]);
  const literal_list backward = multiply(out, factors[1], factors[0]);
  literal_list differences;
  for (std::size_t bit = 0; bit < forward.size(); ++bit) {
    differences.push_back(out.xor_gate(forward[bit], backward[bit]));
  }
  out.add(differences);
}

void is_prime(formula_builder& out, size_list sizes) {
  auto number = static_cast<std::uint64_t>(sizes[0]);
  const auto width = static_cast<std::size_t>(std::bit_width(number));
  // The larger factor is at most half the number, and the smaller at most its square root.
  const literal_list larger = out.fresh(width - 1);
  const literal_list smaller = out.fresh((width + 1) / 2);
  out.add(clause_view(larger).subspan(1));
  out.add(clause_view(smaller).subspan(1));
  for (const quanton bit : multiply(out, larger, smaller)) {
    out.add({bit ^ (number % 2 == 0)});
    number /= 2;
  }
}

void random_3sat(formula_builder& out, size_list sizes) {
  const literal_list pool = out.fresh(sizes[0]);
  for (long count = 0; count < sizes[1]; ++count) out.add(out.sample_with_signs(pool, 3));
}

}  // namespace

std::vector<family> arithmetic_families() {
  return {
      {"miter", {{"WIDTH", 1, 1024}}, "Two multipliers disagree on a * b and b * a. UNSAT.", miter},
      {"is-prime",
       {{"NUMBER", 2, std::numeric_limits<long>::max()}},
       "Factor NUMBER with a multiplier circuit. UNSAT if it is prime, else SAT.",
       is_prime},
      {"random-3sat",
       {{"VARIABLES", 3, 60 * large_size}, {"CLAUSES", 0, 60 * large_size}},
       "Clauses of three random literals. Either answer.",
       random_3sat},
  };
}

}  // namespace bj::generate
