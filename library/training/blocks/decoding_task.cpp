#include "library/training/blocks/decoding_task.h"

#include <utility>

#include "library/kernel/model_check.h"
#include "library/training/blocks/decoding.h"
#include "library/training/blocks/respelling.h"
#include "library/training/training_search.h"

namespace bj {
namespace {

/// The decoded formula goes first for this long, in ticks and for each literal of its source. That
/// is about what a few nodes of the source would take.
constexpr ticks decoded_lead = 2'000'000;
constexpr ticks decoded_lead_per_literal = 100;
/// Decoding earns one node's work on the literals that it has spared.
constexpr ticks reward_per_spared_literal = 25;

training_options for_decoded(training_options options) {
  options.decode_blocks = options.hand_over = false;
  // Only a lemma that closes the whole formula can be derived again.
  options.may_derive_again = false;
  return options;
}

class training_decoded final : public training_task {
 public:
  training_decoded(training_context& context, const residual& whole, decoded_formula formula)
      : context_(context),
        whole_(whole),
        formula_(std::move(formula)),
        options_(for_decoded(context.options)),
        inner_(formula_.clauses, options_, context.deducing, context.lemmas, context.guard,
               context.counters, nullptr),
        search_(inner_) {
    due = -1;
    price = 0;
    context.note_sign(structure::suggestive);
    context.earn(reward_per_spared_literal *
                 (whole.remaining.num_literals() - formula_.clauses.num_literals()));
  }

  report step() override {
    const ticks before = context_.guard.spent();
    report result = way_back_ ? respell(*way_back_) : train();
    const ticks step = context_.guard.spent() - before;
    spent_ += step;
    // The answer is known, but the way back may be long enough for the brain to get there first.
    const bool answered = way_back_ || inner_.sure;
    if (answered) context_.earn(step);
    const ticks lead = decoded_lead + decoded_lead_per_literal * whole_.remaining.num_literals();
    price = answered || spent_ < lead ? 0 : 1;
    return result;
  }

 private:
  report train() {
    if (!search_.bid()) return {.finished = true};
    engine::report found = search_.run(0);
    context_.earn(std::exchange(inner_.earned, 0));
    context_.note_sign(inner_.signs);
    if (found.values) {
      model values =
          spelled_out(std::move(*found.values), formula_.blocks, context_.formula.num_vars());
      if (!satisfies(values, whole_.remaining)) return {.finished = true};
      repair(values, whole_.repairs);
      return {.finished = true, .values = std::move(values)};
    }
    if (found.refuted) {
      way_back_.emplace(context_, formula_.blocks,
                        formula_.clauses.subset(found.refuted->needs.clauses),
                        std::move(found.refuted->use));
    }
    return {};
  }

  report respell(respelling& way_back) {
    if (!way_back.done()) return {.finished = !way_back.step()};
    std::optional<checked_use> closed =
        context_.check(context_.formula_check(), way_back.result(), {});
    if (closed) {
      context_.trace_lemma({.what = trace_event::kind::saved}, *closed->use.used, closed->use.map);
    }
    return {.finished = true, .refuted = std::move(closed)};
  }

  training_context& context_;
  const residual& whole_;
  decoded_formula formula_;
  training_options options_;
  training_context inner_;
  training_search search_;
  std::optional<respelling> way_back_;
  ticks spent_ = 0;
};

}  // namespace

std::unique_ptr<training_task> decoding_task(training_context& context, const residual& whole) {
  if (!context.options.decode_blocks || context.options.copy > 0) return nullptr;
  std::optional<decoded_formula> formula = decoded(whole.remaining, context.guard);
  if (!formula) return nullptr;
  return std::make_unique<training_decoded>(context, whole, std::move(*formula));
}

}  // namespace bj
