#pragma once

namespace bj::programs {

/// Prints `v` lines that name each of `variables` variables and end in 0. `literals` ascend by
/// variable and end in 0; a variable that they leave out is false. No line is over `width` long.
void print_model(const long* literals, long variables, long width);

}  // namespace bj::programs
