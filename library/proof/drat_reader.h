#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "library/io/text_cursor.h"

namespace bj::proofs {

/// Reads DRAT, one step at a time.
class drat_reader {
 public:
  drat_reader(text_cursor& bytes, bool binary) : bytes_(bytes), binary_(binary) {}

  /// False at the end of the file. Throws proof_fault.
  bool next();

  bool deletion() const { return deletion_; }
  /// None is 0, or beyond numbering::largest_name.
  const std::vector<long>& literals() const { return literals_; }
  /// Such as "step 7, line 9". Steps count from 1, deletions included.
  std::string where() const;

 private:
  long text_literal();
  long binary_literal();
  /// Over blanks and comments. Returns the next byte.
  int skip_filler();

  text_cursor& bytes_;
  bool binary_;
  std::uint64_t steps_ = 0;
  bool deletion_ = false;
  std::vector<long> literals_;
};

}  // namespace bj::proofs
