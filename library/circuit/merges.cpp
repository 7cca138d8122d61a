#include "library/circuit/merges.h"

#include <utility>

namespace bj::circuits {

merges::merges(variable num_vars, proof_log& log, watchdog& guard)
    : log_(log),
      guard_(guard),
      equal_(identity(num_vars)),
      places_(num_vars),
      in_clause_(2 * std::size_t{num_vars}) {}

void merges::add(equality proved) {
  if (const quanton now = (*this)(proved.equal); now != proved.equal) {
    for (const bool negative : {false, true}) {
      std::array<quanton, 2> room;
      logged_clauses shorter;
      if (rewrite(proved.clause(negative, room), proved.ids[negative], shorter)) {
        proved.ids[negative] = shorter.ids[0];
      }
    }
    proved.equal = now;
  }
  equal_[proved.var] = proved.equal;
  places_[proved.var] = static_cast<std::uint32_t>(proved_.size());
  proved_.push_back(proved);
}

bool merges::rewrite(clause_view clause, clause_id id, logged_clauses& out) {
  guard_.poll(1 + clause.size());
  literals_.clear();
  hints_.clear();
  bool holds = false;
  for (const quanton literal : clause) {
    const quanton now = (*this)(literal);
    if (now != literal) hints_.push_back(proved_[places_[literal.var()]].ids[!literal.negative()]);
    if (now.constant()) {
      holds |= now == quanton::truth();
    } else if (std::exchange(in_clause_[now.code()], 1) == 0) {
      holds |= in_clause_[(~now).code()] != 0;
      literals_.push_back(now);
    }
  }
  for (const quanton literal : literals_) in_clause_[literal.code()] = 0;
  if (holds) return false;
  if (!hints_.empty() || literals_.size() < clause.size()) {
    hints_.push_back(id);
    id = log_.derive(literals_, hints_, guard_);
    guard_.poll(4);
  }
  out.add(literals_, id);
  return true;
}

}  // namespace bj::circuits
