// The finders as tasks of the training search, and the table of them.

#include "library/training/finders/finder_table.h"

#include <algorithm>
#include <array>

#include "library/training/finders/embedded_finder.h"
#include "library/training/finders/variant_finder.h"
#include "library/training/pigeonhole_proof.h"
#include "library/training/tree/branch_search.h"

namespace bj {
namespace {

/// The embedded finder goes first for this long, and the other tasks do not pay for that.
constexpr ticks free_matching = 3'000'000;
/// A finder's turns cost one more time over for each this many ticks that it has had in vain.
constexpr double finder_patience = 8'000'000;
constexpr ticks crowding_slice = 200'000;
/// On a formula that does not look crowded, the finder's turns cost this much, and it stops after
/// so many ticks, and so many more for each literal.
constexpr double long_shot_price = 8;
constexpr ticks long_shot = 2'000'000;
constexpr ticks long_shot_per_literal = 20;

double price_after(ticks in_vain) { return 1 + static_cast<double>(in_vain) / finder_patience; }

class embedding final : public training_task {
 public:
  embedding(training_context& context, const cnf& clean, std::vector<digest> cores)
      : context_(context), finder_(context, clean, std::move(cores)) {}

  report step() override {
    const ticks before = context_.guard.spent();
    std::optional<checked_use> closed = finder_.step();
    if (closed) {
      context_.note_whole_match(finder_kind::embedded, *closed);
      return {.refuted = std::move(closed), .finder = finder_kind::embedded};
    }
    const ticks step = context_.guard.spent() - before;
    spent_ += step;
    if (spent_ < free_matching) context_.earn(step);
    price = spent_ < free_matching ? 0 : price_after(spent_);
    return {.finished = finder_.exhausted()};
  }

 private:
  training_context& context_;
  embedded_finder finder_;
  ticks spent_ = 0;
};

class crowding final : public training_task {
 public:
  crowding(training_context& context, const cnf& formula)
      : context_(context), state_(formula, context.guard), finder_(state_, context.guard) {
    if (finder_.promising()) context.note_sign(structure::suggestive);
  }

  report step() override { return proof_ ? prove(*proof_) : search(); }

 private:
  report search() {
    const ticks before = context_.guard.spent();
    std::optional<crowd> found;
    {
      const finder_try attempt(context_.counters.crowded, context_.guard);
      found = finder_.find(crowding_slice);
    }
    if (found) return use(std::move(*found));
    if (finder_.closing_in()) {
      context_.earn(2 * (context_.guard.spent() - before));
      price = 0;
      return {};
    }
    spent_ += context_.guard.spent() - before;
    price = (finder_.promising() ? 1 : long_shot_price) * price_after(spent_);
    const ticks limit = long_shot + long_shot_per_literal * state_.formula().num_literals();
    return {.finished = finder_.exhausted() || (!finder_.promising() && spent_ > limit)};
  }

  report use(crowd found) {
    if (found.holes <= most_holes_written_out) {
      std::vector<goal> goals(1);
      goals[0] = {{pigeonhole_formula(found.holes), std::move(found.seats)}, true};
      proof_.emplace(context_, std::move(goals), branching_rule::longest_propagation);
      context_.sure = true;
      due = -1;
      price = 0;
      return {};
    }
    std::optional<checked_use> closed =
        context_.check(context_.formula_check(),
                       {context_.lemmas.implicit(found.holes), std::move(found.seats)}, {});
    if (closed) context_.note_whole_match(finder_kind::crowded, *closed);
    return {.finished = true, .refuted = std::move(closed), .finder = finder_kind::crowded};
  }

  report prove(branch_search& proof) {
    const branch_search::state now = proof.step();
    context_.sure = now == branch_search::state::running;
    if (now != branch_search::state::refuted) return {.finished = !context_.sure};
    return {.refuted = std::move(proof.result()), .finder = finder_kind::crowded};
  }

  training_context& context_;
  lookahead state_;
  crowded_finder finder_;
  ticks spent_ = 0;
  std::optional<branch_search> proof_;
};

training_task::report start_variant(finder_input& input) {
  if (input.cores.empty()) return {};
  training_context& context = input.context;
  const ticks before = context.guard.spent();
  variant_search variant = find_variant(context, input.whole);
  if (variant.found) {
    context.note_whole_match(finder_kind::variant, *variant.found);
    return {.refuted = std::move(variant.found), .finder = finder_kind::variant};
  }
  // A full skeleton must not use up the start that the tasks would have had.
  context.earn(context.guard.spent() - before);
  std::stable_partition(input.cores.begin(), input.cores.end(), [&](const digest& core) {
    return std::count(variant.near_misses.begin(), variant.near_misses.end(), core) > 0;
  });
  return {};
}

training_task::report start_embedded(finder_input& input) {
  training_task::report started;
  if (input.cores.empty()) return started;
  started.spawned.push_back(
      std::make_unique<embedding>(input.context, input.context.clean_formula(), input.cores));
  return started;
}

training_task::report start_crowded(finder_input& input) {
  training_task::report started;
  if (input.context.options.copy > 0) return started;
  started.spawned.push_back(std::make_unique<crowding>(input.context, input.whole.remaining));
  return started;
}

// A name is a promise. Add rows, and never rename or reuse one.
constexpr auto finder_rows = std::to_array<finder_row>({
    {finder_kind::equal, "equal", &training_counters::equal, nullptr, "", nullptr},
    {finder_kind::variant, "variant", &training_counters::variant,
     &training_options::variant_finder, "Match lemmas that have other clauses beside them.",
     start_variant},
    {finder_kind::embedded, "embedded", &training_counters::embedded,
     &training_options::embedded_finder, "Match stored cores anywhere in a formula.",
     start_embedded},
    {finder_kind::crowded, "crowded", &training_counters::crowded,
     &training_options::crowded_finder, "Match pigeonholes made of clauses and at-most-one groups.",
     start_crowded},
    {finder_kind::aligned, "aligned", &training_counters::aligned,
     &training_options::aligned_finder,
     "Align the nearest stored formula, for its core, its model or its progress.", nullptr},
});

}  // namespace

std::span<const finder_row> finder_table() { return finder_rows; }

}  // namespace bj
