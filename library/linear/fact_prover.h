#pragma once

#include <optional>

#include "library/brain/engine.h"
#include "library/linear/inquiry.h"

namespace bj::linear {

/// Proves, one at a time, the units and equivalences that follow from the equations of a formula.
class fact_prover {
 public:
  /// Both must outlive it. `root` has ended with no answer.
  fact_prover(inquiry& root, workshop& shop);

  bool done() const { return next_ == likely_.size(); }
  /// Nothing if the next is false, or so plain that a search needs no help with it.
  std::optional<engine::derived_clause> prove_next();

 private:
  inquiry& root_;
  workshop& shop_;
  cnf likely_;
  /// The position of their system: the first that has any.
  std::size_t source_ = 0;
  clause_index next_ = 0;
};

}  // namespace bj::linear
