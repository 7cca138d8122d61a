#include "library/brain/simplify/prober.h"

#include <algorithm>
#include <array>

namespace bj {

void prober::run(ticks effort) {
  implied_in_.resize(brain_.num_codes());
  const ticks limit = brain_.meter.spent() + effort;
  for (variable left = brain_.num_vars(); left > 0 && brain_.meter.spent() < limit; --left) {
    const quanton literal(next_ % brain_.num_vars(), false);
    next_ = literal.var() + 1;
    brain_.meter.poll(2);
    if (!brain_.is_free(literal.var()) ||
        (brain_.binaries(literal).empty() && brain_.binaries(~literal).empty()))
      continue;
    probe(literal);
    if (!brain_.settle()) return;
  }
}

bool prober::holds(quanton literal) {
  brain_.choose(literal);
  const neuron_ref conflict = brain_.propagate();
  if (conflict == no_neuron) return true;
  tracer_.trace_conflict(conflict);
  brain_.backtrack(0);
  brain_.fix(~literal, tracer_.hints);
  ++brain_.counters.probed;
  return false;
}

clause_id prober::log_implication(quanton literal) {
  tracer_.trace({&literal, 1});
  tracer_.clause.push_back(literal);
  brain_.meter.poll(0);
  return brain_.derive(tracer_.clause, tracer_.hints);
}

void prober::probe(quanton literal) {
  const std::size_t first_implied = brain_.trail().size() + 1;
  if (!holds(literal)) return;
  ++probes_;
  for (const quanton implied : brain_.trail().subspan(first_implied)) {
    implied_in_[implied.code()] = probes_;
  }
  brain_.backtrack(0);
  if (!holds(~literal)) return;

  struct finding {
    /// What the second value implies. The first implies the same, or else its negation.
    quanton implied;
    bool same;
    std::array<clause_id, 2> ids;
  };
  // Each takes a walk over the trail, and the first few give most of the others by propagation.
  constexpr std::size_t most_findings = 16;
  std::vector<finding> findings;
  for (const quanton implied : brain_.trail().subspan(first_implied)) {
    const bool same = implied_in_[implied.code()] == probes_;
    if (!same && implied_in_[(~implied).code()] != probes_) continue;
    findings.push_back({implied, same, {log_implication(implied), no_id}});
    if (findings.size() == most_findings) break;
  }
  brain_.backtrack(0);
  if (findings.empty() || !holds(literal)) return;
  for (finding& found : findings) found.ids[1] = log_implication(found.implied ^ !found.same);
  brain_.backtrack(0);

  for (const finding& found : findings) {
    if (found.same) {
      brain_.fix(found.implied, found.ids);
      brain_.forget(found.ids[0], std::array{literal, found.implied});
      brain_.forget(found.ids[1], std::array{~literal, found.implied});
    } else {
      brain_.insert(std::array{literal, found.implied}, found.ids[0]);
      brain_.insert(std::array{~literal, ~found.implied}, found.ids[1]);
    }
    ++brain_.counters.probed;
  }
}

}  // namespace bj
