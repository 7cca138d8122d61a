#include "library/brain/simplify/elimination_stack.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj {

void elimination_stack::save(quanton pivot, clause_view rest, clause_id id) {
  const variable_map& names = brain_.names();
  const quanton own = names.outer(pivot);
  first_clause_.resize(names.num_outer());
  if (clauses_.empty() || literals_[clauses_.back().start].var() != own.var() ||
      clauses_.back().size == 0) {
    first_clause_[own.var()] = static_cast<clause_index>(clauses_.size());
  }
  clauses_.push_back({literals_.size(), static_cast<std::uint32_t>(1 + rest.size()), id});
  literals_.push_back(own);
  for (const quanton literal : rest) literals_.push_back(names.outer(literal));
  brain_.meter.charge(1 + rest.size());
}

std::vector<variable> elimination_stack::restore(variable var) {
  // A proof file has seen those clauses deleted.
  BJ_REQUIRE(!brain_.log.deletes());
  first_clause_.resize(brain_.names().num_outer());
  std::vector<variable> restored;
  const auto bring_back = [&](quanton needed) {
    const quanton literal = brain_.admit(needed);
    if (brain_.flags(literal.var()).eliminated) {
      brain_.reinstate(literal.var());
      restored.push_back(literal.var());
    }
    return literal;
  };
  bring_back({var, false});
  std::vector<quanton> inner;
  for (std::size_t next = 0; next < restored.size();) {
    const variable owner = brain_.names().outer({restored[next++], false}).var();
    for (std::size_t index = first_clause_[owner]; index < clauses_.size(); ++index) {
      saved_clause& clause = clauses_[index];
      if (clause.size == 0 || literals_[clause.start].var() != owner) break;
      inner.clear();
      for (const quanton literal : literals(clause)) inner.push_back(bring_back(literal));
      brain_.insert(inner, clause.id);
      brain_.meter.charge(clause.size);
      clause.size = 0;
      ++num_restored_;
    }
  }
  brain_.counters.restored += restored.size();
  if (2 * num_restored_ > clauses_.size()) drop_restored();
  return restored;
}

void elimination_stack::drop_restored() {
  std::erase_if(clauses_, [](const saved_clause& clause) { return clause.size == 0; });
  std::vector<quanton> kept;
  for (std::size_t index = 0; index < clauses_.size(); ++index) {
    const clause_view clause = literals(clauses_[index]);
    if (index == 0 || kept[clauses_[index - 1].start].var() != clause[0].var()) {
      first_clause_[clause[0].var()] = static_cast<clause_index>(index);
    }
    clauses_[index].start = kept.size();
    kept.insert(kept.end(), clause.begin(), clause.end());
  }
  literals_ = std::move(kept);
  num_restored_ = 0;
}

void elimination_stack::complete(model& values) const {
  for (std::size_t index = clauses_.size(); index-- > 0;) {
    if (clauses_[index].size > 0) repair(values, literals(clauses_[index]));
  }
}

void elimination_stack::write_repairs(cnf& repairs) const {
  for (const saved_clause& clause : clauses_) {
    if (clause.size > 0) repairs.add(literals(clause));
  }
}

}  // namespace bj
