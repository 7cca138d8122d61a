#pragma once

#include <vector>

#include "library/formula/cnf.h"
#include "library/io/text_cursor.h"
#include "library/kernel/derivation/numbering.h"
#include "library/kernel/derivation/use_table.h"

namespace bj::proofs {

/// A lemma or the formula, with its refutation, as read from a JSON proof and not yet checked.
struct written_part {
  numbering variables;
  cnf clauses;
  cnf groups;
  cnf steps;
  std::vector<clause_index> last_needed;
  use_table table;
};

struct written_proof {
  std::vector<written_part> lemmas;
  written_part formula;
};

/// Throws proof_fault, with the line and column, if the text is not a JSON proof of a known
/// version.
written_proof read_json_proof(text_cursor& text);

}  // namespace bj::proofs
