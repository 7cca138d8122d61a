#include "library/proof/lrat_reader.h"

#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {
namespace {

constexpr number_kind clause_id_kind(const char* malformed) {
  return {lrat_reader::largest_id, "a clause's id is too large", "there is no clause 0", malformed};
}

constexpr number_kind leading_id_kind = clause_id_kind("an LRAT step must start with an id");
constexpr number_kind listed_id_kind = clause_id_kind("expected a clause's id or 0");
constexpr number_kind lrat_literal_kind = literal_kind("expected a literal or 0");

}  // namespace

bool lrat_reader::next() {
  if (first_line_ != 0) previous_line_ = numbers_.line();
  const int first = numbers_.start_step();
  if (first == number_reader::end_of_file) return false;
  first_line_ = numbers_.line();
  // The number before the d of a deletion in text means nothing.
  id_ = numbers_.binary() && first == 'd' ? 0 : numbers_.next<leading_id_kind>();
  deletion_ = numbers_.binary() ? first == 'd' : numbers_.take_deletion_mark();
  if (id_ < (deletion_ ? 0 : 1)) throw proof_fault("a clause's id must be positive");
  literals_.clear();
  if (!deletion_) {
    while (const long literal = numbers_.next<lrat_literal_kind>()) literals_.push_back(literal);
  }
  ids_.clear();
  while (const long id = numbers_.next<listed_id_kind>()) {
    if (id < 0 && deletion_) throw proof_fault("the id of a clause to delete must be positive");
    ids_.push_back(id);
  }
  return true;
}

bool lrat_reader::unlike_drat() {
  if (!numbers_.binary()) {
    return previous_line_ < first_line_ && first_line_ == numbers_.line() && numbers_.at_line_end();
  }
  // Where the hints start, DRAT has the mark of its next step.
  constexpr long hint_like_a = -('a' / 2);
  constexpr long hint_like_d = 'd' / 2;
  return !deletion_ && (ids_.empty() || (ids_[0] != hint_like_a && ids_[0] != hint_like_d));
}

}  // namespace bj::proofs
