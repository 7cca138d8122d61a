#pragma once

#include <cstdint>
#include <ostream>

// Each prints one Markdown table of docs/procedures.md.

namespace bj::benchmarks {

/// Counts the wrong claims of each published procedure, on `formulas` random ones and a tenth as
/// many of each kind of parity formula. False if a final answer was wrong.
bool mass_test(std::uint32_t formulas, std::ostream& out);

/// The sets and the time of procedure A, beside the paper's bound.
void cover_growth(std::ostream& out);
/// The time of Algorithm C with a work list, and with the paper's loops. False if they differ.
bool triples_growth(std::ostream& out);
/// The time to count the seatings of pigeons, cold and trained. False if a count was wrong.
bool seatings(std::ostream& out);

}  // namespace bj::benchmarks
