#include "library/brain/search/clause_sharer.h"

#include <algorithm>

#include <limits>
#include <utility>

namespace bj {
namespace {

/// With the usual period a search trades every quarter of a millisecond. Five times as often gains
/// nothing.
constexpr ticks interval_per_period = 50;
constexpr std::size_t longest_offered = 40;

/// Between two searches any bound from 6 to 30 does about as well. Each takes what all the others
/// offer, so with more of them it must be tighter.
std::uint32_t most_glue_among(std::uint32_t threads) { return 2 + 12 / threads; }

}  // namespace

clause_sharer::clause_sharer(brain& state, decision_heuristic& choices,
                             const deducing_options& options, clause_exchange& exchange,
                             std::uint32_t thread)
    : brain_(state),
      decisions_(choices),
      exchange_(exchange),
      thread_(thread),
      most_glue_(most_glue_among(exchange.size())),
      interval_(interval_per_period * options.period),
      imports_from_(state.meter.after(options.import_delay)) {}

void clause_sharer::consider(const learned_clause& learned, clause_id id) {
  if (learned.glue > most_glue_ || learned.literals.size() > longest_offered) return;
  outgoing_->clauses.add(brain_.names().outer(learned.literals, open_));
  outgoing_->labels.push_back({brain_.derive(learned.literals, {&id, 1}), learned.glue});
}

void clause_sharer::offer_units() {
  const std::size_t units =
      brain_.level() == 0 ? brain_.trail().size() : brain_.level_data(1).start;
  for (; units_offered_ < units; ++units_offered_) {
    const quanton literal = brain_.trail()[units_offered_];
    outgoing_->clauses.add({brain_.names().outer(literal)});
    outgoing_->labels.push_back({brain_.unit_of(literal.var()), 0});
  }
}

void clause_sharer::share() {
  offer_units();
  if (!outgoing_->clauses.empty()) {
    brain_.counters.offered += outgoing_->clauses.size();
    exchange_.offer(outgoing_, thread_);
    release(*std::exchange(outgoing_, std::make_shared<clause_exchange::clause_batch>()));
  }
  next_ = brain_.meter.spent() + interval_;
  if (brain_.meter.spent() < imports_from_) return;
  for (const auto& batch : exchange_.collect(thread_)) {
    for (clause_index index = 0; index < batch->clauses.size() && !brain_.refuted(); ++index) {
      take(batch->clauses[index], batch->labels[index]);
    }
    brain_.meter.charge(batch->clauses.num_literals());
    release(*batch);
  }
}

void clause_sharer::release(clause_exchange::clause_batch& batch) {
  if (--batch.holders > 0) return;
  for (clause_index index = 0; index < batch.clauses.size(); ++index) {
    if (batch.clauses[index].size() > 1)
      brain_.log.remove(batch.labels[index].id, batch.clauses[index]);
  }
}

void clause_sharer::take(clause_view clause, clause_exchange::clause_batch::label label) {
  open_.clear();
  hints_.clear();
  for (const quanton outer : clause) {
    if (brain_.has_eliminated(outer.var()) || brain_.has_fixed(outer)) return;
    if (brain_.has_fixed(~outer)) {
      hints_.push_back(brain_.unit_of_outer(outer.var()));
    } else {
      open_.push_back(brain_.names().inner(outer));
    }
  }
  ++brain_.counters.taken;
  hints_.push_back(label.id);
  const clause_id id = brain_.derive(open_, hints_);
  if (open_.size() >= 2) return watch_at_any_level(id, label.glue);
  decisions_.backtrack(0);
  brain_.insert(open_, id);
}

/// Goes back to the level where the clause would have fired, had it been there all along.
void clause_sharer::watch_at_any_level(clause_id id, std::uint32_t glue) {
  constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();
  const auto level_of = [&](quanton literal) { return brain_.signal(literal.var()).level; };
  const auto false_at = [&](quanton literal) {
    return brain_.is_false(literal) ? level_of(literal) : never;
  };
  std::partial_sort(open_.begin(), open_.begin() + 2, open_.end(),
                    [&](quanton one, quanton other) { return false_at(one) > false_at(other); });
  const std::uint32_t level = false_at(open_[1]);
  const bool quiet = level == never || (brain_.is_true(open_[0]) && level_of(open_[0]) <= level);
  const bool fires = !quiet && false_at(open_[0]) > level;
  if (!quiet) decisions_.backtrack(fires ? level : level - 1);
  const cause why = brain_.adopt(open_, id, glue);
  if (fires) brain_.fire(open_[0], why);
}

}  // namespace bj
