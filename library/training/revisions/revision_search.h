#pragma once

#include <optional>
#include <vector>

#include "library/brain/engine.h"
#include "library/training/revisions/doubtful_use.h"
#include "library/training/revisions/revision_index.h"
#include "library/training/training_context.h"

namespace bj {

/// The engine that finds earlier revisions of the formula, aligns them with it, and makes what it
/// can of each: a use of its core, a start from its model, or going on where it was stopped.
class revision_search final : public engine {
 public:
  struct task {
    training_context& context;
    revision_index& index;
    /// It hands the brain no clause that rests on those after these.
    clause_index lasting;
    /// The brain's, or null.
    proof_log* log;
    hindsight& advice;
    /// The work of a brain that outlives its calls, before this one.
    ticks earlier_work = 0;
  };

  /// All that the task refers to must outlive it.
  explicit revision_search(const task& given);

  std::optional<terms> bid() const override;
  report run(ticks slice) override;

 private:
  enum class phase : std::uint8_t { sizing, sketching, reading, aligning, doubting, done };

  void look_at_size();
  void read_next();
  void go_to_next();
  void wait_for(ticks cost);
  ticks aligning_budget() const;
  bool is_ahead_of_brain() const;
  std::optional<substitution> aligned(const cnf& old, const cnf& now);
  report align_current();
  report use_core(const index_entry& core, const substitution& map);
  report follow_model(const substitution& map);
  report go_on(const revision::progress& state);
  report settle_doubts();
  const cnf& lasting();

  task task_;
  training_context& context_;
  std::optional<proof_log> silent_log_;
  proof_log& log_;
  std::optional<cnf> lasting_;

  phase phase_ = phase::sizing;
  terms terms_;
  ticks spent_ = 0;
  std::vector<revision_index::neighbour> neighbours_;
  std::size_t next_ = 0;
  revision current_;
  /// The neighbour at hand is a long shot, and so far has had only the quick try.
  bool needs_order_ = false;
  std::optional<doubtful_use> doubts_;
  ticks doubts_end_ = 0;
};

}  // namespace bj
