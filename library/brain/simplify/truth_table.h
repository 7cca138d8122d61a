#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace bj {

/// A function of four inputs: bit i is its value where they spell i in binary.
using truth_table = std::uint32_t;
inline constexpr std::size_t most_table_inputs = 4;
inline constexpr std::size_t table_rows = 1 << most_table_inputs;
inline constexpr truth_table all_rows = 0xFFFF;

using table_columns = std::array<truth_table, most_table_inputs>;
/// The tables of the inputs themselves.
inline constexpr table_columns input_columns{0xAAAA, 0xCCCC, 0xF0F0, 0xFF00};

/// The table of `function` when its inputs are the functions in `columns`.
inline truth_table apply_table(truth_table function, const table_columns& columns) {
  std::array<truth_table, table_rows> cases{};
  for (std::size_t row = 0; row < table_rows; ++row) cases[row] = (function >> row & 1) * all_rows;
  std::size_t left = table_rows;
  for (const truth_table column : columns) {
    left /= 2;
    for (std::size_t row = 0; row < left; ++row) {
      cases[row] = (cases[2 * row] & ~column) | (cases[2 * row + 1] & column);
    }
  }
  return cases[0];
}

}  // namespace bj
