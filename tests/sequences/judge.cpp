#include "tests/sequences/judge.h"

#include <algorithm>
#include <cstdlib>

#include "tests/support/oracle.h"

namespace bj::sequences {
namespace {

/// Variables may be numbered in the billions, and the oracles reserve room for each.
cnf dense_formula(const clause_list& clauses) {
  cnf formula;
  for (const number_list& clause : renumbered(clauses, dense_numbers(clauses))) {
    for (const long literal : clause) formula.push(quanton::from_dimacs(literal));
    formula.close();
  }
  return formula;
}

void double_decimal(std::string& digits) {
  int carry = 0;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    const int sum = 2 * (*digit - '0') + carry;
    *digit = static_cast<char>('0' + sum % 10);
    carry = sum / 10;
  }
  if (carry != 0) digits.insert(0, "1");
}

}  // namespace

long largest_variable(const clause_list& clauses) {
  long largest = 0;
  for (const number_list& clause : clauses) {
    for (const long literal : clause) largest = std::max(largest, std::abs(literal));
  }
  return largest;
}

std::map<long, long> dense_numbers(const clause_list& clauses) {
  std::map<long, long> numbers;
  for (const number_list& clause : clauses) {
    for (const long literal : clause) numbers[std::abs(literal)] = 0;
  }
  long last = 0;
  for (auto& [var, number] : numbers) number = ++last;
  return numbers;
}

clause_list renumbered(clause_list clauses, const std::map<long, long>& numbers) {
  for (number_list& clause : clauses) {
    for (long& literal : clause) literal = numbers.at(std::abs(literal)) * (literal < 0 ? -1 : 1);
  }
  return clauses;
}

bool is_satisfiable(clause_list clauses, const number_list& assumptions) {
  for (const long literal : assumptions) clauses.push_back({literal});
  return testing::oracle(dense_formula(clauses)) == verdict::satisfiable;
}

bool is_satisfied(const clause_list& clauses, number_list literals) {
  std::sort(literals.begin(), literals.end());
  const auto is_true = [&literals](long literal) {
    return std::binary_search(literals.begin(), literals.end(), literal);
  };
  return std::all_of(clauses.begin(), clauses.end(), [&](const number_list& clause) {
    return std::any_of(clause.begin(), clause.end(), is_true);
  });
}

std::optional<std::string> exact_model_count(const clause_list& clauses, long vars) {
  constexpr variable most_to_try = 16;
  const cnf formula = dense_formula(clauses);
  if (formula.num_vars() > most_to_try) return std::nullopt;
  std::string count = std::to_string(testing::count_by_brute_force(formula));
  for (long unused = vars - formula.num_vars(); unused > 0; --unused) double_decimal(count);
  return count;
}

clause_list satisfiable_start(const clause_list& clauses) {
  long enough = 0;
  for (long too_many = std::ssize(clauses) + 1; too_many - enough > 1;) {
    const long middle = (enough + too_many) / 2;
    (is_satisfiable({clauses.begin(), clauses.begin() + middle}) ? enough : too_many) = middle;
  }
  return {clauses.begin(), clauses.begin() + enough};
}

std::string dimacs_clauses(const clause_list& clauses) {
  std::string text;
  for (const number_list& clause : clauses) {
    for (const long literal : clause) text += std::to_string(literal) + ' ';
    text += "0\n";
  }
  return text;
}

std::string dimacs_header(long vars, long clauses) {
  return "p cnf " + std::to_string(vars) + ' ' + std::to_string(clauses) + '\n';
}

std::string dimacs_of(const clause_list& clauses, long vars) {
  return dimacs_header(vars, std::ssize(clauses)) + dimacs_clauses(clauses);
}

}  // namespace bj::sequences
