#pragma once

#include <map>
#include <optional>
#include <string>

#include "tests/sequences/trace.h"

// What is true of a formula, found without the product.

namespace bj::sequences {

long largest_variable(const clause_list& clauses);
/// Numbers the variables that occur from 1, in their order.
std::map<long, long> dense_numbers(const clause_list& clauses);
clause_list renumbered(clause_list clauses, const std::map<long, long>& numbers);

bool is_satisfiable(clause_list clauses, const number_list& assumptions = {});
/// Whether each clause has one of `literals`.
bool is_satisfied(const clause_list& clauses, number_list literals);
/// In decimal, over the variables from 1 to `vars`. Nothing if there are too many to try.
std::optional<std::string> exact_model_count(const clause_list& clauses, long vars);
/// As many of the first clauses as have a model.
clause_list satisfiable_start(const clause_list& clauses);

std::string dimacs_clauses(const clause_list& clauses);
std::string dimacs_header(long vars, long clauses);
std::string dimacs_of(const clause_list& clauses, long vars);

}  // namespace bj::sequences
