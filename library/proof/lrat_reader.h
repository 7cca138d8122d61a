#pragma once

#include <string>
#include <vector>

#include "library/io/text_cursor.h"
#include "library/proof/number_reader.h"

namespace bj::proofs {

/// Reads LRAT, one step at a time. In text, an addition is `id literals 0 hints 0` and a deletion
/// `id d ids 0`. In binary they are `a id literals 0 hints 0` and `d ids 0`, and ids are written
/// like literals, with a sign.
class lrat_reader {
 public:
  static constexpr long largest_id = 1L << 62;

  lrat_reader(text_cursor& bytes, bool binary) : numbers_(bytes, binary) {}

  /// False at the end of the file. Throws proof_fault.
  bool next();

  bool deletion() const { return deletion_; }
  /// Of the clause that is added. It is positive.
  long id() const { return id_; }
  /// None is 0, or beyond numbering::largest_name.
  const std::vector<long>& literals() const { return literals_; }
  /// The hints of an addition, or the clauses to delete. Only hints may be negative, and none is 0.
  const std::vector<long>& ids() const { return ids_; }
  std::string where() const { return numbers_.where(); }

  /// Whether the step is laid out as LRAT's writers do it and DRAT's do not. Its numbers alone
  /// cannot tell, since an addition reads as two steps of DRAT.
  bool unlike_drat();

 private:
  number_reader numbers_;
  bool deletion_ = false;
  long id_ = 0;
  std::vector<long> literals_;
  std::vector<long> ids_;
  /// Where the step before this one ended, and where this one started.
  long previous_line_ = 0;
  long first_line_ = 0;
};

}  // namespace bj::proofs
