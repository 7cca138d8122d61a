#pragma once

#include <functional>
#include <list>
#include <optional>

#include "library/training/branch_search.h"
#include "library/training/embedded_finder.h"
#include "library/training/remembered_answers.h"

namespace bj {

/// The best sign that training has seen of the structure that it is good at.
enum class outlook : std::uint8_t { plain, crowded, symmetric };

/// All that training does for one formula: it recalls the answer if the skeleton has it, and
/// otherwise shares its time among the finders and several branching searches.
class training_search {
 public:
  explicit training_search(training_context& context);

  /// Looks the whole formula up. Nearly free when it is new.
  verdict recall();
  /// Does a small piece of work. After a throw only remember_...() may follow.
  verdict step();
  /// Whether it has nothing left to try.
  bool exhausted() const { return started_ && tasks_.empty(); }
  outlook signs() const { return outlook_; }
  /// About what the next step takes, if that may be long.
  ticks next_step() const;

  /// After an unsatisfiable answer. It is a use in the whole formula.
  closure& refuted() { return refuted_; }
  /// After a satisfiable answer.
  model& values() { return values_; }

  /// Each stores the answer to the whole formula, if `work` is enough to make that pay.
  void remember_own_answer(verdict answer, ticks work);
  void remember_model(const model& values, ticks work);
  void remember_refutation(const node_refutation& refuted, ticks work);
  bool worth_remembering(ticks work) const;

 private:
  /// Tasks run in the order of `due`, which grows by the ticks that each takes, times `cost`.
  struct task {
    /// False once it is finished.
    std::function<bool(task&)> step;
    ticks due = 0;
    ticks cost = 1;
    bool discounted = false;
    /// About what its first step takes, which cannot be cut short.
    ticks first_step = 0;

    bool operator<(const task& other) const { return due < other.due; }
  };

  void start();
  const reduction* reduced();
  void add_core_finders();
  void add_crowded_finder();
  void add_searches(const std::shared_ptr<const reduction>& part, ticks due);
  void add_regular_part();
  bool advance(branch_search& search, const reduction* whole);
  void settle(closure closed, std::optional<finder_kind> finder);
  void offer_core(const proposal& tauto, ticks work);

  training_context& context_;
  remembered_answers memory_;
  std::shared_ptr<const reduction> reduced_;
  std::list<task> tasks_;
  bool started_ = false;
  outlook outlook_ = outlook::plain;
  bool recalled_ = false;
  /// The answer came from a finder, which will find it again, so it is no new core.
  bool matched_ = false;

  verdict answer_ = verdict::unknown;
  closure refuted_;
  model values_;
};

}  // namespace bj
