#include "library/proof/drat_output.h"

#include <algorithm>

namespace bj::proofs {

drat_output::drat_output(const cnf& formula, step_writer& out, bool with_hints, watchdog& guard)
    : formula_(formula),
      with_hints_(with_hints),
      out_(out),
      num_vars_(formula.num_vars()),
      guard_(guard) {}

quanton drat_output::fresh() {
  const quanton literal(num_vars_++, false);
  if (literal.constant()) throw write_failure("the proof needs too many variables");
  return literal;
}

clause_id drat_output::add(clause_view clause, cnf* record) {
  if (!simplify(clause)) return no_id;
  if (record != nullptr) record->add(simplified_.members());
  if (with_hints_ && !hints_) hints_.emplace(formula_, out_, guard_);
  if (hints_) return hints_->add(simplified_.members());
  // DRAT has no ids, so its steps need not use any up.
  const clause_id id = std::max(out_.next_id(), 1U) - 1;
  out_.add(id, simplified_.members(), {});
  out_.drain(guard_);
  return id;
}

void drat_output::remove(clause_view clause) {
  if (!simplify(clause)) return;
  if (hints_) hints_->remove(simplified_.members());
  if (!with_hints_) out_.remove(no_id, simplified_.members());
}

void drat_output::remove_all(const cnf& record) {
  for (const clause_view clause : record) remove(clause);
}

bool drat_output::simplify(clause_view clause) {
  guard_.poll(1 + clause.size());
  unfixed_.clear();
  for (const quanton literal : clause) {
    if (literal == quanton::truth()) return false;
    if (!literal.constant()) unfixed_.push_back(literal);
  }
  simplified_.assign(unfixed_);
  return !simplified_.tautology();
}

}  // namespace bj::proofs
