#pragma once

#include <functional>
#include <string>

#include "tests/sequences/world.h"

namespace bj::sequences {

/// Calls `solve`, holds all that it leaves to the model, and returns a word for what happened.
/// `asked` has the formula, and `input_error` is what reading that must give.
std::string make_solve(world& state, api_solver& solver, solve_model asked, bj_error_t input_error,
                       const std::function<bj_satisf_val_t()>& solve);

}  // namespace bj::sequences
