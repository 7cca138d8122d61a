#pragma once

#include <string>
#include <vector>

#include "library/io/text_cursor.h"
#include "library/proof/number_reader.h"

namespace bj::proofs {

/// Reads DRAT, one step at a time.
class drat_reader {
 public:
  drat_reader(text_cursor& bytes, bool binary) : numbers_(bytes, binary) {}

  /// False at the end of the file. Throws proof_fault.
  bool next();

  bool deletion() const { return deletion_; }
  /// None is 0, or beyond numbering::largest_name.
  const std::vector<long>& literals() const { return literals_; }
  std::string where() const { return numbers_.where(); }

 private:
  number_reader numbers_;
  bool deletion_ = false;
  std::vector<long> literals_;
};

}  // namespace bj::proofs
