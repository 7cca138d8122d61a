#pragma once

#include <cstdint>

#include "library/formula/cnf.h"
#include "library/formula/watchdog.h"

namespace bj::circuits {

enum class likeness : std::uint8_t { none, doubtful, circuit };

/// How much a formula looks like a circuit, by the definitions of a sample of its variables. It
/// takes two quick passes over the clauses, which may be any. A parity or an exactly-one constraint
/// defines each of its variables, in formulas that are no circuits too, so those alone leave doubt.
likeness survey(const cnf& formula, watchdog& guard);

}  // namespace bj::circuits
