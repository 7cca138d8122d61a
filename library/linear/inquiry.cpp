#include "library/linear/inquiry.h"

#include <algorithm>

#include "library/linear/combining/shortage.h"
#include "library/linear/recovery/behaviour.h"
#include "library/linear/recovery/parity_gates.h"
#include "library/linear/wording.h"

namespace bj::linear {
namespace {

constexpr int most_failures = 8;
/// Proving goes on for about this long in one step.
constexpr ticks proving_step = 200'000;
/// Rows are promising if their supports have one literal in so many.
constexpr std::size_t promising_part = 8;
/// Signs of counters are believed for so many ticks for each literal.
constexpr ticks trial_for_counters = 300;
/// For a switch, being in one more cluster counts as so many clauses.
constexpr std::size_t worth_of_cluster = 8;

}  // namespace

inquiry::inquiry(std::vector<quanton> choices, workshop& shop)
    : choices_(std::move(choices)), shop_(shop) {
  // Looking is the cheaper, but choices may bare what it looks for.
  if (!choices_.empty()) std::swap(agenda_[0], agenda_[1]);
}

ticks inquiry::next_cost() const {
  const std::size_t literals = shop_.formula.num_literals();
  switch (agenda_.front()) {
    case job::look:
    case job::simplify:
      return 3 * literals;
    case job::survey_parts:
      return 8 * literals;
    case job::find_direct:
      return 15 * literals;
    case job::cut_parts:
    case job::find_gates:
    case job::complete:
      return 40 * literals;
    case job::examine_part:
      return 20 * parts_.back().encoding.clauses.num_literals();
    case job::share_out:
      return 4 * literals + 100 * pool_.num_terms();
    case job::plan_system:
      return 20 * pool_.num_terms();
    case job::eliminate:
      return systems_.back().cost();
    case job::prove:
      break;
  }
  return proving_step;
}

bool inquiry::counts() const {
  return promising_part * counting_literals_ > left_.clauses.num_literals();
}

bool inquiry::has_solvable_parities() const {
  const bool is_pending =
      std::ranges::count(agenda_, job::eliminate) + std::ranges::count(agenda_, job::complete) >
          0 ||
      has_new_parities_;
  return !systems_.empty() && systems_.front().modulus() == 2 && !is_pending && !sum_;
}

bool inquiry::is_promising() const {
  const std::size_t literals = shop_.formula.num_literals();
  if (counts() || signs_.selector || (signs_.counters && spent_ < trial_for_counters * literals))
    return true;
  switch (agenda_.front()) {
    case job::simplify:
    case job::find_direct:
      return signs_.parities || signs_.parity_gates;
    case job::find_gates:
      return signs_.parity_gates;
    case job::plan_system:
    case job::eliminate:
    case job::complete:
      return are_parities_tight_;
    default:
      return false;
  }
}

void inquiry::step() {
  const ticks before = shop_.guard.spent();
  const job now = agenda_.front();
  agenda_.pop_front();
  switch (now) {
    case job::look:
      signs_ = signs_in(choices_.empty() ? shop_.formula : left_.clauses, shop_.guard);
      break;
    case job::simplify:
      simplify();
      break;
    case job::find_direct:
      find_direct();
      break;
    case job::survey_parts:
      finder_.emplace(left_, direct_, shop_.guard);
      if (!finder_->done()) next_is({job::cut_parts});
      break;
    case job::cut_parts:
      cut_parts();
      break;
    case job::examine_part:
      examine_part();
      break;
    case job::find_gates:
      take(find_parity_gates(left_.clauses, direct_.in_large_row, shop_.guard));
      argue_if_new();
      break;
    case job::share_out:
      share_out();
      break;
    case job::plan_system:
      plan_system();
      break;
    case job::eliminate:
      eliminate();
      break;
    case job::prove:
      prove();
      break;
    case job::complete:
      complete();
      break;
  }
  spent_ += shop_.guard.spent() - before;
  if (refutation || values || failures_ == most_failures) agenda_.clear();
}

void inquiry::simplify() {
  std::optional<residue> left = residue_of(shop_.formula, choices_, shop_.guard);
  if (left) left_ = std::move(*left);
  if (!left) refutation.emplace();
}

void inquiry::find_direct() {
  is_counted_.resize(left_.clauses.num_vars());
  direct_ = find_direct_rows(left_.clauses, shop_.guard);
  if (shop_.options.encodings) {
    next_is({job::survey_parts});
    agenda_.insert(signs_.counters ? agenda_.end() : agenda_.begin(), job::find_gates);
  }
  take(std::exchange(direct_.rows, {}));
  argue_if_new();
}

void inquiry::cut_parts() {
  parts_ = finder_.value().next();
  if (!finder_->done()) next_is({job::cut_parts});
  if (!parts_.empty()) next_is({job::examine_part});
}

void inquiry::examine_part() {
  take(rows_by_behaviour(parts_.back(), shop_.guard));
  parts_.pop_back();
  if (parts_.empty()) return argue_if_new();
  next_is({job::examine_part});
}

void inquiry::take(std::vector<row> found) {
  for (row& each : found) {
    const bool is_parity = each.is_parity;
    const bool is_plain = is_parity || each.bound == 1 || each.bound + 1 >= each.size;
    if (!pool_.add(std::move(each))) continue;
    ++(is_parity ? shop_.counters.parities : shop_.counters.bounds);
    (is_parity ? has_new_parities_ : has_new_bounds_) = true;
    if (is_plain) continue;
    const row& added = pool_[pool_.size() - 1];
    counting_literals_ += added.support.clauses.num_literals();
    for (const quanton literal : added.literals()) is_counted_[literal.var()] = true;
  }
}

void inquiry::argue_if_new() {
  if (!has_new_bounds_ && !has_new_parities_) return;
  are_parities_tight_ = pool_.are_parities_tight(left_.clauses.num_vars());
  moduli_ = {7, 5, 3, 2};
  systems_.clear();
  next_is({job::plan_system});
  if (has_new_bounds_) next_is({job::share_out});
  has_new_bounds_ = has_new_parities_ = false;
}

void inquiry::share_out() {
  pool_.add_clauses(left_.clauses, direct_.covered, shop_.guard);
  packer picker(pool_, left_.clauses.num_vars(), shop_.guard);
  for (int way = 0; way < (picker.has_no_choice() ? 1 : packer::num_ways); ++way) {
    sharing_out shared = linear::share_out(pool_, picker.next(), shop_.guard);
    if (shared.shortage) return begin_proof(std::move(*shared.shortage));
    if (way > 0 || !counts()) continue;
    suggested_ = std::move(shared.values);
    const std::vector<bool> is_inner = pool_.inner_variables(left_.clauses.num_vars());
    std::erase_if(suggested_, [&](quanton literal) {
      return !is_counted_[literal.var()] || is_inner[literal.var()];
    });
  }
}

void inquiry::plan_system() {
  if (moduli_.empty()) {
    if (!suggested_.empty()) next_is({job::complete});
    return;
  }
  const row_system& planned = systems_.emplace_back(pool_, moduli_.back(), shop_.guard);
  moduli_.pop_back();
  if (planned.empty()) moduli_.clear();
  next_is({job::plan_system});
  if (planned.empty() || planned.is_too_large()) {
    systems_.pop_back();
  } else {
    next_is({job::eliminate});
  }
}

void inquiry::eliminate() {
  if (std::optional<row_sum> sum = systems_.back().run()) {
    systems_.pop_back();
    return begin_proof(std::move(*sum));
  }
  random_source random(spent_);
  if (systems_.size() == 1 && are_parities_tight_) {
    suggested_ = systems_.back().solution(random);
  }
}

void inquiry::begin_proof(row_sum sum) {
  sum_ = std::move(sum);
  writer_.emplace(pool_, shop_);
  num_proved_ = 0;
  next_is({job::prove});
}

void inquiry::prove() {
  const ticks end = shop_.guard.spent() + proving_step;
  const row_sum& sum = sum_.value();
  bool holds = true;
  for (; holds && num_proved_ < sum.rows.size(); ++num_proved_) {
    if (shop_.guard.spent() > end) return next_is({job::prove});
    holds = writer_.value().prove(sum.rows[num_proved_].row);
  }
  if (holds && writer_.value().add(sum)) {
    refutation = shop_.make_lemma(writer_->written().finish(), spent_);
    words = in_words(sum, pool_);
  }
  sum_.reset();
  writer_.reset();
  if (refutation) return;
  ++failures_;
  std::erase_if(agenda_, [](job each) { return each == job::plan_system; });
  has_new_bounds_ = true;
  argue_if_new();
}

void inquiry::complete() {
  values = model_near(left_, std::exchange(suggested_, {}), shop_.guard);
  if (values) ++shop_.counters.models;
}

std::optional<variable> inquiry::best_switch() const {
  const cnf& clauses = left_.clauses;
  shop_.guard.poll(clauses.num_literals());
  std::vector<std::size_t> scores(clauses.num_vars());
  for (const quanton literal : clauses.literals()) ++scores[literal.var()];
  for (variable var = 0; finder_ && var < finder_->spreads().size(); ++var) {
    scores[var] += worth_of_cluster * finder_->spreads()[var];
  }
  const std::vector<bool> is_inner = pool_.inner_variables(clauses.num_vars());
  for (variable var = 0; var < clauses.num_vars(); ++var) scores[var] *= is_inner[var] ? 0 : 1;
  const auto best = std::ranges::max_element(scores);
  if (best == scores.end() || *best == 0) return std::nullopt;
  return static_cast<variable>(best - scores.begin());
}

}  // namespace bj::linear
