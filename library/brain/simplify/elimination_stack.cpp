#include "library/brain/simplify/elimination_stack.h"

#include <algorithm>

#include "library/formula/assertion.h"

namespace bj {

void elimination_stack::eliminate(variable var, std::span<const neuron_ref> clauses) {
  BJ_ASSERT(brain_.is_free(var) && !brain_.flags(var).frozen);
  first_clause_.resize(brain_.num_vars());
  first_clause_[var] = clauses_.size();
  for (const neuron_ref ref : clauses) {
    const neuron& cell = brain_.neurons[ref];
    const std::size_t start = literals_.size();
    clauses_.push_back({start, cell.size, cell.id});
    for (const quanton literal : cell) {
      literals_.push_back(literal);
      if (literal.var() == var) std::swap(literals_[start], literals_.back());
    }
    brain_.meter.charge(cell.size);
    brain_.remove(ref);
  }
  brain_.flags(var).eliminated = true;
}

std::vector<variable> elimination_stack::restore(variable var) {
  // A proof file has seen those clauses deleted.
  BJ_REQUIRE(!brain_.log.deletes());
  std::vector<variable> restored;
  const auto bring_back = [&](variable needed) {
    if (!brain_.flags(needed).eliminated) return;
    brain_.flags(needed).eliminated = false;
    restored.push_back(needed);
  };
  bring_back(var);
  for (std::size_t next = 0; next < restored.size();) {
    const variable owner = restored[next++];
    for (std::size_t index = first_clause_[owner]; index < clauses_.size(); ++index) {
      saved_clause& clause = clauses_[index];
      if (clause.size == 0 || literals_[clause.start].var() != owner) break;
      for (const quanton literal : literals(clause)) bring_back(literal.var());
      brain_.insert(literals(clause), clause.id);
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
      first_clause_[clause[0].var()] = index;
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
