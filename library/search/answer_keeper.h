#pragma once

#include <optional>

#include "library/brain/engine.h"
#include "library/formula/canon_cnf.h"
#include "library/search/revision_keeper.h"
#include "library/training/tree/node_lemma.h"

namespace bj {

/// The one place that recalls and stores the answer to a whole formula, whoever found it, so that
/// any renaming of the formula is answered at once.
///
/// The key is the canonical form of the formula as the user gave it, not simplified, because the
/// brain's core may hold clauses that simplification would drop. That form is only worked out once
/// a cheap fingerprint shows that the skeleton may know it.
class answer_keeper {
 public:
  /// `revisions`, unless it is null, gets what is stored too.
  explicit answer_keeper(training_context& context, revision_keeper* revisions = nullptr)
      : context_(context), revisions_(revisions) {}

  /// Nearly free when the formula is new. What it gives is checked against the formula.
  engine::report recall();

  /// Whether storing pays for an answer that took `work` to find.
  bool worth_keeping(ticks work) const;
  /// Does the part of storing that does not depend on the answer.
  void prepare(ticks work) { form(work); }

  // Each stores an answer if that pays. A limit ends it quietly, since the answer stands.
  /// A model or a use.
  void keep(const engine::report& found, ticks work);
  void keep(const node_refutation& refuted, ticks work);

 private:
  /// About what storing an answer takes.
  ticks cost() const;
  /// The form that an answer is stored under.
  const canon_cnf& form(ticks work);
  engine::report recall(const canon_cnf& form);
  void keep_model(const model& values, ticks work);
  void keep_use(const checked_use& refuted, bool matched, ticks work);
  proposal file_core(const node_refutation& refuted, ticks work);
  proposal file_use(const checked_use& refuted, ticks work);
  void offer_core(const proposal& tauto, ticks work);

  training_context& context_;
  revision_keeper* revisions_;
  std::optional<digest> fingerprint_;
  std::optional<canon_cnf> form_;
  /// Only for an answer that is quick to find again.
  std::optional<ticks> worth_of_form_;
  bool recalled_ = false;
};

}  // namespace bj
