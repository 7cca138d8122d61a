#include "library/linear/linear_engine.h"

#include <algorithm>

#include "library/linear/wording.h"

namespace bj {
namespace {

/// Most formulas have nothing to count, and lose one part in so many.
constexpr ticks usual_price = 64;
constexpr ticks promising_price = 1;
constexpr ticks side_line_price = 16;
/// The brain answers the smallest formulas before this.
constexpr ticks first_wait = 200'000;
constexpr ticks searching_step = 200'000;
constexpr std::size_t most_arguments_told = 5;

}  // namespace

linear_engine::linear_engine(const cnf& formula, const linear_options& options,
                             linear_counters& counters, watchdog& guard, linear::lemma_keeper keep,
                             listener listen)
    : shop_{formula, options, counters, guard, std::move(keep)},
      root_({}, shop_),
      cases_(shop_),
      listen_(std::move(listen)) {
  accounts_.fill({first_wait, usual_price});
}

std::optional<std::pair<ticks, linear_engine::line>> linear_engine::next_turn() const {
  std::optional<std::pair<ticks, line>> first;
  const auto offer = [&](line which, ticks cost) {
    const account& own = accounts_[static_cast<std::size_t>(which)];
    const std::pair turn(own.paid + own.price * cost, which);
    if (!first || turn < *first) first = turn;
  };
  if (current_ != nullptr) offer(line::inquiring, current_->next_cost());
  if (facts_) offer(line::proving_facts, shop_.formula.num_vars());
  if (may_search_)
    offer(line::searching, search_ ? searching_step : 20 * shop_.formula.num_literals());
  return first;
}

std::optional<engine::terms> linear_engine::bid() const {
  const std::optional<std::pair<ticks, line>> turn = next_turn();
  if (!turn) return std::nullopt;
  return terms{.sure = shop_.options.eager || (current_ != nullptr && current_->is_proving()),
               .not_before = turn->first,
               .granted = terms::endless};
}

engine::report linear_engine::run(ticks slice) {
  const bool is_proving = current_ != nullptr && current_->is_proving();
  const line which = is_proving ? line::inquiring : next_turn().value().second;
  account& own = account_of(which);
  const ticks before = shop_.guard.spent();
  report result;
  if (which == line::inquiring) {
    inquire(result);
  } else if (which == line::searching) {
    search(slice, result);
  } else if (facts_.value().done()) {
    facts_.reset();
  } else if (std::optional<derived_clause> fact = facts_->prove_next()) {
    result.derived.push_back(std::move(*fact));
  }
  spent_ += shop_.guard.spent() - before;
  result.work_again = spent_;
  if (!is_proving) own.paid += own.price * (shop_.guard.spent() - before);
  if (current_ != nullptr) {
    const bool pays =
        current_ == &root_ ? root_.is_promising() : root_.counts() || root_.has_selector();
    account_of(line::inquiring).price = pays ? promising_price : usual_price;
  }
  return result;
}

void linear_engine::inquire(report& result) {
  current_->step();
  if (current_ == &root_) consider_search();
  if (current_->done()) end_inquiry(*std::exchange(current_, nullptr), result);
  if (current_ != nullptr) return;
  if (result.answer() != verdict::unknown) return;
  if (std::optional<std::vector<quanton>> choices = cases_.next()) {
    current_ = &case_.emplace(std::move(*choices), shop_);
  } else {
    case_.reset();
  }
}

void linear_engine::end_inquiry(linear::inquiry& ended, report& result) {
  const std::vector<quanton>& choices = ended.choices();
  if (ended.values) {
    result.values = std::move(ended.values);
    return;
  }
  if (!ended.refutation) {
    if (choices.empty()) start_facts();
    const auto best = shop_.options.choices ? ended.best_switch() : std::nullopt;
    if (!best) return cases_.give_up();
    return cases_.split(choices, *best);
  }
  if (!ended.words.empty()) {
    tell(choices.empty()
             ? ended.words
             : "under " + linear::counted_noun(choices.size(), "choice") + ", " + ended.words);
  }
  if (choices.empty()) return refute(std::move(*ended.refutation), result);
  std::optional<premises> needs = checker().check(*ended.refutation, choices);
  if (!needs) return cases_.give_up();
  result.derived.push_back({linear::negations_of(needs->choices), *ended.refutation});
  cases_.close({std::move(*ended.refutation), std::move(*needs)});
  if (!cases_.is_closed()) return;
  if (std::optional<proposal> whole = cases_.conclude()) {
    tell("all " + std::to_string(cases_.num_closed()) + " cases are refuted");
    refute(std::move(*whole), result);
  }
}

void linear_engine::start_facts() {
  facts_.emplace(root_, shop_);
  account_of(line::proving_facts) = {account_of(line::inquiring).paid,
                                     root_.are_parities_tight() ? side_line_price : usual_price};
}

/// Loose parities can wait until all have been found.
void linear_engine::consider_search() {
  if (has_considered_search_ || !shop_.options.parity_search || !root_.has_solvable_parities())
    return;
  if (!root_.done() && !root_.are_parities_tight()) return;
  has_considered_search_ = may_search_ = linear::parity_search::suits(root_);
  account_of(line::searching) = {account_of(line::inquiring).paid,
                                 root_.are_parities_tight() ? promising_price : usual_price};
}

void linear_engine::search(ticks slice, report& result) {
  if (!search_ && !(root_.has_solvable_parities() && linear::parity_search::suits(root_))) {
    has_considered_search_ = may_search_ = false;
    return;
  }
  if (!search_) search_.emplace(root_, shop_);
  if (search_->run(slice)) return;
  result.values = std::move(search_->values);
  if (search_->refutation) {
    tell("a search refutes the other clauses with " +
         linear::counted_noun(search_->num_sums, "sum") + " of XOR constraints");
    refute(std::move(*search_->refutation), result);
  }
  may_search_ = false;
  search_.reset();
}

void linear_engine::refute(proposal use, report& result) {
  std::optional<premises> needs = checker().check(use, {});
  if (!needs) return;
  result.refuted = {std::move(use), std::move(*needs)};
  result.matched = true;
}

/// The last is always kept, since it may be the one that answers.
void linear_engine::tell(std::string sentence) {
  if (listen_) listen_(sentence);
  std::vector<std::string>& told = shop_.counters.arguments;
  if (told.size() == most_arguments_told) told.pop_back();
  told.push_back(std::move(sentence));
}

use_check& linear_engine::checker() {
  if (!checker_) checker_.emplace(shop_.formula, shop_.guard);
  return *checker_;
}

}  // namespace bj
