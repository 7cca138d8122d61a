#pragma once

#include <optional>

#include "library/formula/canon_cnf.h"
#include "library/training/node_lemma.h"

namespace bj {

/// The answer to a whole formula, kept so that any renaming of it is answered at once.
///
/// The key is the canonical form of the formula as the user gave it, not simplified, because a
/// deducing search's core may hold clauses that simplification would drop. That form is only worked
/// out once a cheap fingerprint shows that the skeleton may know it.
class remembered_answers {
 public:
  struct answer {
    std::optional<closure> refuted;
    /// Checked against the formula.
    std::optional<model> values;
  };

  explicit remembered_answers(training_context& context);

  answer recall();
  /// About what storing an answer takes.
  ticks cost() const;
  void remember(const model& values, ticks work);
  /// Stores the core as a lemma. Returns its use in the formula.
  proposal remember(const node_refutation& refuted, ticks work);
  /// The same for a use. Its lemma serves as it is if it is just the core, renamed.
  proposal remember(const closure& refuted, ticks work);

  /// The formula, sorted, without repeats and tautologies.
  const cnf& clean();
  /// The form that an answer is stored under, which took `work`.
  const canon_cnf& form(ticks work);

 private:
  answer recall(const canon_cnf& form);

  training_context& context_;
  std::optional<digest> fingerprint_;
  std::optional<cnf> clean_;
  std::optional<canon_cnf> form_;
};

/// The derivation that consists of one use.
derivation single_use(const proposal& use, variable num_vars);

/// The same steps after a one-to-one renaming.
derivation renamed(derivation steps, const substitution& renaming);

}  // namespace bj
