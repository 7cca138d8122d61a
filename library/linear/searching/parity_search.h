#pragma once

#include <memory>
#include <optional>

#include "library/brain/deducing_search.h"
#include "library/brain/theory.h"
#include "library/linear/inquiry.h"
#include "library/linear/searching/tableau.h"

namespace bj::linear {

/// A CDCL search on the clauses that are no parities, in which those propagate as rows of a matrix.
class parity_search final : private theory {
 public:
  /// Whether the formula has enough parities for it, and not too many.
  static bool suits(inquiry& root);

  /// Both must outlive it. `root` has solvable parities, and may go on.
  parity_search(inquiry& root, workshop& shop);

  /// False once it has ended, which may be with neither of the two below.
  bool run(ticks slice);
  std::optional<model> values;
  std::optional<proposal> refutation;
  std::size_t num_sums = 0;

 private:
  variable num_variables() const override { return num_shared_; }
  void propagate(clause_view trail, cnf& reasons) override;
  void take_model();
  void take_refutation();

  inquiry& root_;
  workshop& shop_;
  /// The parities, in whose numbering the shared variables come first.
  congruences system_;
  variable num_shared_ = 0;
  /// The other clauses, with those same first variables, and then the reasons, until they are too
  /// many.
  excerpt given_;
  clause_index num_clauses_ = 0;
  bool has_all_reasons_ = true;
  std::unique_ptr<tableau> matrix_;
  deducing_search search_;
};

}  // namespace bj::linear
