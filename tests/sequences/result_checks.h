#pragma once

#include <string>

#include "tests/sequences/world.h"

// Each reads a part of the last solve, in any state, and returns a word for what it found.

namespace bj::sequences {

std::string check_result(api_solver& solver);
std::string check_model(api_solver& solver);
std::string check_core(api_solver& solver);
void check_failed(const api_solver& solver);
std::string check_count(api_solver& solver);

/// `literals` must have each variable once, in order, and satisfy the formula.
void expect_model(const solve_model& solved, const number_list& literals);
/// Checks it with a solver of its own, which leaves the state of the sequence as it is.
void expect_sound_proof(const world& state, const solve_model& solved, const std::string& path);

const char* result_name(bj_satisf_val_t result);

}  // namespace bj::sequences
