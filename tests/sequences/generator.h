#pragma once

#include <cstdint>
#include <initializer_list>

#include "tests/sequences/formula_maker.h"
#include "tests/sequences/trace.h"

namespace bj::sequences {

/// What the arguments of a sequence's calls are drawn from.
class chooser {
 public:
  explicit chooser(std::uint64_t seed) : random_(seed) {}

  long below(std::uint64_t bound) { return random_.below(bound); }
  bool one_in(std::uint64_t cases) { return below(cases) == 0; }
  template <class list>
  auto among(const list& items) {
    return *(items.begin() + below(items.size()));
  }
  template <class item>
  item among(std::initializer_list<item> items) {
    return *(items.begin() + below(items.size()));
  }
  /// A call's context asks for a hard formula with `hard=1`.
  clause_list formula(const call& made) {
    return formulas_.draw(random_, made.number("hard") != 0);
  }

 private:
  random_source random_;
  formula_maker formulas_;
};

/// A seed gives the same sequence for as long as the table of calls and the options stay the same.
sequence random_sequence(std::uint64_t seed);

}  // namespace bj::sequences
