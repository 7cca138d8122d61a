#pragma once

#include <cstdint>

#include "programs/generate/formula_builder.h"

namespace bj::generate {

/// Ways to write "at most k", numbered as the families take them.
enum class limit_encoding : std::uint8_t {
  /// A clause for each k + 1 literals.
  direct = 1,
  /// Sinz's sequential counter.
  counter,
  /// Bailleux and Boufkhad's totalizer.
  totalizer,
  /// Ogawa and others' totalizer, with two digits.
  modulo_totalizer,
  /// Batcher's odd-even merge sort.
  network,
};

void at_most(formula_builder& out, const literal_list& literals, long most,
             limit_encoding encoding);
void at_least(formula_builder& out, literal_list literals, long least, limit_encoding encoding);

}  // namespace bj::generate
