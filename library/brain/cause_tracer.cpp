#include "library/brain/cause_tracer.h"

#include <algorithm>

namespace bj {

void cause_tracer::trace(clause_view literals, neuron_ref conflict) {
  met_.resize(brain_.num_vars());
  reached_.clear();
  bool met_unit = false;
  const auto meet = [&](clause_view met) {
    for (const quanton literal : met) {
      const prop_signal& fired = brain_.signal(literal.var());
      met_unit |= fired.level == 0;
      if (met_[literal.var()] != 0 || fired.level == 0) continue;
      met_[literal.var()] = 1;
      reached_.push_back(fired.position);
    }
  };
  meet(literals);
  for (std::size_t next = 0; next < reached_.size();) {
    const variable var = brain_.trail()[reached_[next++]].var();
    if (!brain_.signal(var).why.is_none()) meet(brain_.causes(var));
  }
  sorter_.sort(reached_, [](std::uint32_t position) { return position; });

  clause.clear();
  chain.clear();
  for (const std::uint32_t position : reached_) {
    const quanton literal = brain_.trail()[position];
    met_[literal.var()] = 0;
    if (brain_.signal(literal.var()).why.is_none()) {
      clause.push_back(~literal);
    } else {
      chain.push_back(literal.var());
    }
  }
  brain_.hints_for(chain, conflict, met_unit, hints);
  std::reverse(clause.begin(), clause.end());
  brain_.meter.charge(6 * reached_.size());
}

}  // namespace bj
