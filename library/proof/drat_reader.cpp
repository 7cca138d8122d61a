#include "library/proof/drat_reader.h"

namespace bj::proofs {
namespace {

/// A file of no known format is read as DRAT, and ends here.
constexpr number_kind drat_literal_kind =
    literal_kind("expected a literal or 0: this is not DRAT, LRAT or a JSON proof");

}  // namespace

bool drat_reader::next() {
  const int first = numbers_.start_step();
  if (first == number_reader::end_of_file) return false;
  deletion_ = numbers_.binary() ? first == 'd' : numbers_.take_deletion_mark();
  literals_.clear();
  while (const long literal = numbers_.next<drat_literal_kind>()) literals_.push_back(literal);
  return true;
}

}  // namespace bj::proofs
