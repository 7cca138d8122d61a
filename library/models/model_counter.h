#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "library/models/brancher.h"
#include "library/models/form_memory.h"
#include "library/models/scout.h"

namespace bj {

/// Counts models by branching, splitting what is left into components, and remembering the count of
/// each: under its own variables, and where that pays under its canonical form.
///
/// It branches on shown variables only. A component without any counts as 1 if it has a model.
class model_counter {
 public:
  /// `help` must outlive it. Throws `stopped`, as run() does.
  model_counter(const cnf& formula, const weighting& weights, const search_help& help,
                const counting_options& options, skeleton& store, watchdog& guard,
                counting_counters& counters);

  /// The weighted sum over the shown variables of the formula.
  big_int run();
  /// A lower bound on the number of models, which rises while it runs.
  double least_models() const { return least_models_; }
  /// After run() was stopped: takes what it would have returned, and stores what that tells of the
  /// component that it was in. Throws `stopped`.
  void learn(big_int sum, ticks work);

 private:
  /// A component whose count is under way.
  struct frame {
    std::size_t component = 0;
    /// Of its canonical form, if that was taken.
    std::optional<digest> name;
    ticks started = 0;
    /// The trail and the component stack as they are between its branches.
    std::size_t trail_length = 0;
    std::size_t first_part = 0;
    /// See brancher.
    std::vector<quanton> literals;
    /// This many of them, at the front, are true in equally many models. The first branch counts
    /// for all.
    std::size_t twins = 1;
    std::size_t next_branch = 0;
    /// The literals that the present branch sets.
    std::vector<quanton> choices;
    /// The models of the finished branches.
    tally sum;
    /// Of the present branch: the next part to count, and the product over those before it.
    std::size_t next_part = 0;
    tally product;
  };

  frame& top() { return frames_[depth_ - 1]; }
  void count_part(std::size_t component);
  void count_one_clause(std::size_t component);
  void settle_hidden_part(std::size_t component);
  bool satisfy_greedily(std::size_t component);
  frame& push_frame(std::size_t component);
  void gather_twins(frame& fresh);
  bool begin_branch();
  void weigh_branch(std::span<const variable> unconstrained);
  void finish_frame();
  bool is_time_to_ask();
  double models_down_to(std::size_t depth) const;
  bool cut_barren_branch(bool must_know);

  const weighting& weights_;
  watchdog& guard_;
  counting_counters& counters_;
  propagator state_;
  component_stack components_;
  brancher brancher_;
  count_table repeats_;
  form_memory forms_;
  /// The first `depth_` are in use. The others keep their buffers for later.
  std::vector<frame> frames_;
  std::size_t depth_ = 0;
  std::string key_;
  known_count known_;
  const big_int one_ = 1;

  scout scout_;
  /// The whole formula has a model with the present branches of this many frames.
  std::size_t fertile_depth_ = 0;
  /// The brain is asked again when the dead ends since the last time reach the patience.
  std::uint64_t dead_ends_ = 0;
  std::uint64_t patience_;
  ticks last_asked_ = 0;
  double least_models_ = 0;
  ticks next_look_at_bound_ = 0;
};

}  // namespace bj
