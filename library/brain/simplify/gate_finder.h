#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/simplify/occurrence_index.h"

namespace bj {

/// The clauses of a variable: first those where it is positive.
using variable_clauses = std::array<pivot_clauses, 2>;

/// Finds clauses that define a variable, for elimination. Without that variable they have no model.
/// It knows an AND of any width by its form, and any function of a few inputs by its truth table.
class gate_finder {
 public:
  explicit gate_finder(brain& state) : brain_(state), places_(state.num_codes(), nowhere) {}

  /// Tells whether there are such clauses.
  bool find(const variable_clauses& sides);
  /// After that: whether a clause is among them.
  bool is_in_gate(std::size_t side, clause_index at) const { return in_gate_[side][at] != 0; }

 private:
  static constexpr std::uint32_t nowhere = 0xFFFFFFFF;
  static constexpr std::uint32_t most_inputs = 8;
  /// A bit for each assignment of the inputs.
  using table = std::array<std::uint64_t, (1 << most_inputs) / 64>;

  struct row {
    std::uint32_t side;
    clause_index at;
    /// Where the rest of the clause is false.
    table excluded{};
  };

  bool find_conjunction(const variable_clauses& sides, std::size_t side);
  bool find_function(const variable_clauses& sides);
  bool find_among(const variable_clauses& sides, std::size_t seed);
  bool admit(clause_view rest, std::size_t most_new);
  table excluded_by(clause_view rest) const;
  void keep_needed();

  brain& brain_;
  std::array<std::vector<std::uint8_t>, 2> in_gate_;
  /// By literal: its binary clause, or the number of its variable among the inputs.
  std::vector<std::uint32_t> places_;
  std::vector<variable> inputs_;
  /// The clauses that are short enough, the shortest first, and those over the inputs.
  std::vector<row> short_;
  std::vector<row> rows_;
  std::vector<table> before_;
};

}  // namespace bj
