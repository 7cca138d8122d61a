#include "library/kernel/replay.h"

#include <algorithm>

#include "library/formula/assertion.h"
#include "library/kernel/entailment.h"

namespace bj {

replay::replay(const cnf& formula, watchdog& guard)
    : formula_(formula),
      guard_(guard),
      num_vars_(formula.num_vars()),
      in_core_(formula.size()),
      false_in_(formula.num_codes()),
      first_assumed_(formula.size()) {}

clause_view replay::read(clause_id hint) {
  if (!is_given(hint)) {
    BJ_REQUIRE(hint < slots_.size());
    assumes_ |= assuming_[hint] != 0;
    return slots_[hint];
  }
  BJ_REQUIRE(position_of(hint) < formula_.size());
  in_core_[position_of(hint)] = true;
  assumes_ |= position_of(hint) >= first_assumed_;
  return formula_[position_of(hint)];
}

void replay::derive(std::uint32_t slot, clause_view clause, id_view hints) {
  const std::uint64_t step = ++step_;
  std::uint64_t* const false_in = false_in_.data();
  for (const quanton literal : clause) {
    BJ_REQUIRE(literal.var() < num_vars_);
    false_in[literal.code()] = step;
  }
  guard_.poll(clause.size() + 2 * hints.size());
  for (const clause_id hint : hints) {
    // Without branches, since the literal that is left may be at any position.
    std::uint32_t num_left = 0;
    std::uint32_t codes_left = 0;
    for (const quanton literal : read(hint)) {
      const std::uint32_t left = false_in[literal.code()] == step ? 0 : 1;
      num_left += left;
      codes_left += left * literal.code();
    }
    if (num_left == 0) return hold(slot, clause);
    BJ_REQUIRE(num_left == 1);
    false_in[codes_left ^ 1] = step;
  }
  fail_assertion("a step's hints end in a conflict", __FILE__, __LINE__);
}

void replay::derive_by_use(std::uint32_t slot, clause_view clause, const proposal& use) {
  use_step& taken = uses_.emplace_back(use_step{{}, use});
  for (const quanton literal : clause) {
    BJ_REQUIRE(literal.var() < formula_.num_vars());
    taken.choices.push_back(~literal);
  }
  if (!use_check_) use_check_.emplace(formula_, guard_);
  const std::optional<premises> needs = use_check_->check(use, taken.choices);
  if (!needs) fail_assertion("a step's use passes the check", __FILE__, __LINE__);
  for (const clause_index position : needs->clauses) in_core_[position] = true;
  assumes_ = first_assumed_ < formula_.size();
  hold(slot, clause);
}

void replay::entail(const proposal& use, id_view hints) {
  cnf host(num_vars_);
  for (const clause_id hint : hints) host.add(read(hint));
  substitution checked = use.map;
  for (quanton& literal : checked) {
    if (literal.constant() || literal.var() < host.num_vars()) continue;
    BJ_REQUIRE(literal.var() >= num_vars_);
    num_vars_ = literal.var() + 1;
    literal = quanton::falsity();
  }
  false_in_.resize(2 * std::size_t{num_vars_});
  use_check checker(host, guard_);
  const entailment used(use.used, guard_);
  if (!used.holding(checked, checker, guard_)) {
    fail_assertion("a step's premises follow from its hints", __FILE__, __LINE__);
  }
  entailing_.push_back(use.used);
  entailed_assuming_ = std::exchange(assumes_, false);
  entailed_ = {};
  next_entailed_ = 0;
  const auto is_left_out = [&](quanton literal) { return use.map[literal.var()].constant(); };
  for (const cnf* const part : {&used.premises(), &used.conclusions()}) {
    for (const clause_view clause : *part) {
      if (std::ranges::none_of(clause, is_left_out)) add_renamed(entailed_, clause, use.map);
    }
  }
}

void replay::derive_entailed(std::uint32_t slot, clause_view clause) {
  do {
    guard_.poll(1);
    BJ_REQUIRE(next_entailed_ < entailed_.size());
  } while (!std::ranges::equal(entailed_[next_entailed_++], clause));
  assumes_ = entailed_assuming_;
  hold(slot, clause);
}

void replay::conclude(clause_id hint) {
  const clause_view conclusion = read(hint);
  if (!std::exchange(assumes_, false)) return conclusions_.add(conclusion);
  if (!premises_) premise_check_.emplace(premises_.emplace(formula_.first(first_assumed_)), guard_);
  for (clause_index assumed = first_assumed_; assumed < formula_.size(); ++assumed) {
    BJ_REQUIRE(premise_check_.value().implies_either(conclusion, formula_[assumed]));
  }
  conclusions_.add(conclusion);
}

void replay::hold(std::uint32_t slot, clause_view clause) {
  BJ_REQUIRE(slot <= slots_.size());
  if (slot == slots_.size()) slots_.emplace_back();
  assuming_.resize(slots_.size());
  assuming_[slot] = std::exchange(assumes_, false) ? 1 : 0;
  slots_[slot].assign(clause.begin(), clause.end());
  refuted_ |= clause.empty();
}

std::vector<clause_index> replay::core() const {
  BJ_REQUIRE(refuted_);
  std::vector<clause_index> positions;
  for (clause_index position = 0; position < formula_.size(); ++position) {
    if (in_core_[position]) positions.push_back(position);
  }
  return positions;
}

}  // namespace bj
