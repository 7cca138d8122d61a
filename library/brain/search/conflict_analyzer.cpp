#include "library/brain/search/conflict_analyzer.h"

#include <algorithm>

namespace bj {
namespace {

/// Neurons of at most this glue are in the best tier already, so it is not counted again.
constexpr std::uint32_t settled_glue = 2;
/// The causes are left out if they would multiply the involved variables by more than this.
constexpr std::size_t widening_limit = 10;

}  // namespace

learned_clause& conflict_analyzer::analyze(neuron_ref conflict) {
  result_.literals.clear();
  chain_.clear();
  result_.involved.clear();
  if (level_stamps_.size() <= brain_.level()) level_stamps_.resize(brain_.level() + 1);

  result_.literals.push_back(~resolve_to_first_uip(conflict));
  result_.glue = minimizer_.minimize(earlier_, result_.literals, chain_);
  result_.level = result_.glue == 0 ? 0 : brain_.signal(result_.literals[1].var()).level;
  if (brain_.log.active()) {
    chain_.insert(chain_.end(), resolved_.rbegin(), resolved_.rend());
    brain_.hints_for(chain_, met_unit_ || minimizer_.met_unit(), result_.hints);
  }
  involve_causes();
  for (const variable var : result_.involved) marks_[var] = mark::none;
  brain_.meter.charge(4 * (result_.involved.size() + resolved_.size()));
  return result_;
}

quanton conflict_analyzer::resolve_to_first_uip(neuron_ref conflict) {
  earlier_.clear();
  met_unit_ = false;
  resolved_.assign(1, conflict);
  note_use(brain_.neurons[conflict]);

  const std::uint32_t level = brain_.level();
  const quanton* position = brain_.trail().data() + brain_.trail().size();
  std::uint32_t unresolved = 0;
  for (clause_view clause = brain_.neurons[conflict].fibres();;) {
    for (const quanton literal : clause) {
      if (marks_[literal.var()] != mark::none) continue;
      const prop_signal& fired = brain_.signal(literal.var());
      if (fired.level == 0) {
        met_unit_ = true;
        continue;
      }
      marks_[literal.var()] = mark::met;
      result_.involved.push_back(literal.var());
      if (fired.level == level) {
        ++unresolved;
      } else {
        earlier_.push_back(fired.position);
      }
    }
    do {
      --position;
    } while (marks_[position->var()] == mark::none);
    if (--unresolved == 0) return *position;

    const neuron_ref cause = brain_.signal(position->var()).cause;
    resolved_.push_back(cause);
    clause = brain_.causes(position->var());
    if (clause.size() > 1) note_use(brain_.neurons[cause]);
  }
}

void conflict_analyzer::note_use(neuron& cell) {
  if (!cell.learned) return;
  cell.idle = 0;
  if (cell.glue <= settled_glue) return;
  ++stamp_;
  std::uint32_t levels = 0;
  for (const quanton literal : cell) {
    std::uint64_t& stamp = level_stamps_[brain_.signal(literal.var()).level];
    levels += stamp != stamp_ ? 1 : 0;
    stamp = stamp_;
  }
  if (levels - 1 < cell.glue) cell.glue = static_cast<std::uint16_t>(levels - 1);
}

// Reason-side bumping (Liang et al., 2016).
void conflict_analyzer::involve_causes() {
  std::vector<variable>& involved = result_.involved;
  const auto involve = [&](variable var) {
    if (marks_[var] != mark::none || brain_.signal(var).level == 0) return;
    marks_[var] = mark::met;
    involved.push_back(var);
  };
  // Shrinking may have brought in new ones.
  for (const quanton literal : result_.literals) involve(literal.var());

  const std::size_t before = involved.size();
  for (const quanton literal : result_.literals) {
    if (brain_.signal(literal.var()).cause == no_neuron) continue;
    for (const quanton cause : brain_.causes(literal.var())) involve(cause.var());
    if (involved.size() > widening_limit * before) {
      for (; involved.size() > before; involved.pop_back()) marks_[involved.back()] = mark::none;
      return;
    }
  }
}

}  // namespace bj
