// The measure follows the look-ahead solver march_rw of Mijnders, de Wilde and Heule. A literal is
// heavy if making it true shortens many short clauses, whose other literals are heavy to satisfy.
// A choice is worth the clauses that it shortens, each by the weights of what is left of it.

#include "library/cubes/splitter.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "library/formula/occurrences.h"
#include "library/formula/substitution.h"
#include "library/training/lookahead.h"

namespace bj::cubes {
namespace {

/// A clause counts this many times as much as one with a literal more.
constexpr double shorter_factor = 3.3;
constexpr int weighing_rounds = 3;
/// Longer clauses count for nothing.
constexpr std::size_t longest_weighed = 12;
/// Weights are held within this factor of the mean, or a few literals of a circuit get them all.
constexpr double weight_range = 8;
/// What a propagated literal counts, beside a new binary clause of average literals. Circuits
/// want it high, and random formulas hardly mind.
constexpr double implied_worth = 4;

class splitter {
 public:
  splitter(const cnf& formula, watchdog& guard)
      : formula_(formula), guard_(guard), ahead_(formula, guard), weight_(formula.num_codes(), 1) {
    for (int round = 0; round < weighing_rounds; ++round) reweigh();
  }

  split_choice choose(ticks budget) {
    const ticks deadline = guard_.spent() + budget;
    const std::vector<quanton> order = candidates();
    split_choice best{order.front()};
    double best_score = -1;
    for (const quanton literal : order) {
      if (guard_.spent() > deadline) break;
      if (is_set(literal)) continue;
      const std::optional<double> one = worth(literal);
      const std::optional<double> other = one ? worth(~literal) : std::nullopt;
      if (!one || !other) {
        // The forced value only sharpens what follows. The solver of the cube finds it again.
        if (!ahead_.assume(one ? literal : ~literal)) return {literal, true};
        if (best_score >= 0 && is_set(best.literal)) best_score = -1;
        continue;
      }
      // A product favours two halves that are alike over a trivial and a hard one.
      const double score = (1 + *one) * (1 + *other);
      if (score <= best_score) continue;
      best_score = score;
      best.literal = *one >= *other ? literal : ~literal;
    }
    return best;
  }

 private:
  bool is_set(quanton literal) const { return ahead_.is_true(literal) || ahead_.is_false(literal); }

  void reweigh() {
    std::vector<double> next(weight_.size());
    each_clause(formula_, guard_, [&](clause_index, clause_view clause) {
      if (clause.size() > longest_weighed) return;
      double product = shorter_factor * shorter_factor * shorter_factor;
      for (const quanton literal : clause) product *= weight_[literal.code()] / shorter_factor;
      for (const quanton literal : clause)
        next[(~literal).code()] += product / weight_[literal.code()];
    });
    const double sum = std::accumulate(next.begin(), next.end(), 0.0);
    if (sum == 0) return;
    const double mean = sum / static_cast<double>(next.size());
    for (double& weight : next) weight = std::clamp(weight / mean, 1 / weight_range, weight_range);
    weight_ = std::move(next);
  }

  /// One literal of each variable, the most promising first.
  std::vector<quanton> candidates() {
    std::vector<quanton> order = identity(formula_.num_vars());
    const auto promise = [this](quanton literal) {
      return weight_[literal.code()] * weight_[(~literal).code()];
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](quanton one, quanton other) { return promise(one) > promise(other); });
    guard_.poll(8 * order.size());
    return order;
  }

  /// Nothing if the literal fails.
  std::optional<double> worth(quanton literal) {
    const std::size_t start = ahead_.trail().size();
    std::optional<double> found;
    if (ahead_.assume(literal)) {
      const clause_view implied = clause_view(ahead_.trail()).subspan(start);
      double sum = implied_worth * static_cast<double>(implied.size());
      for (const quanton set : implied) {
        for (const clause_index index : ahead_.wide_clauses(~set)) sum += worth_of_rest(index);
        guard_.poll(ahead_.wide_clauses(~set).size());
      }
      found = sum;
    }
    ahead_.undo(start);
    return found;
  }

  /// Of a clause that has been shortened.
  double worth_of_rest(clause_index index) const {
    if (formula_[index].size() > longest_weighed) return 0;
    double product = shorter_factor * shorter_factor;
    for (const quanton literal : formula_[index]) {
      if (ahead_.is_true(literal)) return 0;
      if (!ahead_.is_false(literal)) product *= weight_[literal.code()] / shorter_factor;
    }
    return product;
  }

  const cnf& formula_;
  watchdog& guard_;
  lookahead ahead_;
  /// By literal, what making it true does. The mean is 1.
  std::vector<double> weight_;
};

}  // namespace

split_choice choose_split(const cnf& formula, ticks budget, watchdog& guard) {
  return splitter(formula, guard).choose(budget);
}

}  // namespace bj::cubes
