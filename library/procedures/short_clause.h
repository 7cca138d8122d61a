#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>

#include "library/formula/assertion.h"
#include "library/formula/cnf.h"

namespace bj {

/// Three variables, ascending: the triple paper's clause type.
using variable_triple = std::array<variable, 3>;
inline constexpr variable_triple lowest_triple = {0, 1, 2};

/// Up to three literals on different variables, ascending.
class short_clause {
 public:
  static constexpr std::size_t full = 3;

  short_clause() = default;
  explicit short_clause(clause_view literals) {
    for (const quanton literal : literals) *this = with(literal);
  }
  short_clause(std::initializer_list<quanton> literals) : short_clause(clause_view(literals)) {}

  std::size_t size() const { return size_; }
  quanton operator[](std::size_t position) const { return literals_[position]; }
  clause_view view() const { return {literals_.data(), size_}; }

  short_clause with(quanton literal) const {
    BJ_REQUIRE(size_ < full);
    short_clause longer = *this;
    std::size_t position = longer.size_++;
    for (; position > 0 && literal < literals_[position - 1]; --position) {
      longer.literals_[position] = literals_[position - 1];
    }
    longer.literals_[position] = literal;
    return longer;
  }

  short_clause without(std::size_t dropped) const {
    short_clause shorter;
    for (std::size_t position = 0; position < size_; ++position) {
      if (position != dropped) shorter = shorter.with(literals_[position]);
    }
    return shorter;
  }

  /// The first of `candidates` that does not occur here. The clause must not be full.
  variable first_missing(const variable_triple& candidates) const {
    std::size_t next = 0;
    for (const quanton literal : view()) next += literal.var() == candidates[next] ? 1 : 0;
    return candidates[next];
  }

  /// Calls `visit` with each full clause that comes of adding the lowest missing variables, with
  /// either sign. Together they say the same as this one.
  template <class visitor>
  void each_padding(const visitor& visit) const {
    for (unsigned signs = 0; signs < 1U << (full - size_); ++signs) {
      short_clause padded = *this;
      for (unsigned left = signs; padded.size() < full; left >>= 1) {
        padded = padded.with(quanton(padded.first_missing(lowest_triple), (left & 1) != 0));
      }
      visit(padded);
    }
  }

 private:
  std::array<quanton, full> literals_{};
  std::size_t size_ = 0;
};

}  // namespace bj
