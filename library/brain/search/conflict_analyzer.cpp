#include "library/brain/search/conflict_analyzer.h"

#include <algorithm>
#include <bit>

namespace bj {
namespace {

/// Neurons of at most this glue are in the best tier already, so it is not counted again.
constexpr std::uint32_t settled_glue = 2;
/// The causes are left out if they would multiply the involved variables by more than this.
constexpr std::size_t widening_limit = 10;

/// If `is_new` is 1. It must then be unmarked.
void mark_as_met(mark& own, std::uint32_t is_new) {
  own = static_cast<mark>(static_cast<std::uint32_t>(own) +
                          is_new * static_cast<std::uint32_t>(mark::met));
}

}  // namespace

learned_clause& conflict_analyzer::analyze(neuron_ref conflict, bool with_causes) {
  result_.literals.clear();
  if (level_stamps_.size() <= brain_.level()) level_stamps_.resize(brain_.level() + 1);

  result_.literals.push_back(~resolve_to_first_uip(conflict));
  result_.glue = minimizer_.minimize(earlier_, result_.literals, chain_);
  result_.level = result_.glue == 0 ? 0 : brain_.signal(result_.literals[1].var()).level;
  if (brain_.log.active()) {
    chain_.insert(chain_.end(), resolved_.rbegin(), resolved_.rend());
    brain_.hints_for(chain_, conflict, met_unit_ || minimizer_.met_unit(), result_.hints);
  }
  // Shrinking may have brought in new ones.
  involve(result_.literals);
  if (with_causes) involve_causes();
  for (const variable var : result_.involved) marks_[var] = mark::none;
  brain_.meter.charge(4 * (result_.involved.size() + resolved_.size()));
  return result_;
}

/// Which literals are new, and of which level, cannot be predicted. So it has no branch for them.
quanton conflict_analyzer::resolve_to_first_uip(neuron_ref conflict) {
  const clause_view trail = brain_.trail();
  if (met_.size() <= trail.size()) {
    met_.resize(trail.size() + 1);
    unresolved_.resize(trail.size() / 64 + 1);
  }
  const prop_signal* const signals = brain_.signals();
  mark* const marks = marks_.data();
  variable* const met = met_.data();
  std::uint64_t* const unresolved = unresolved_.data();
  const std::uint32_t first_choice = brain_.level_data(1).start;
  const std::uint32_t last_choice = brain_.level_data(brain_.level()).start;
  std::uint32_t num_met = 0;
  std::uint32_t num_last = 0;
  std::uint32_t lowest = last_choice;
  std::size_t word = (trail.size() - 1) / 64;
  resolved_.clear();
  note_use(brain_.neurons[conflict]);

  quanton latest;
  for (clause_view clause = brain_.neurons[conflict].fibres();;) {
    for (const quanton literal : clause) {
      const variable var = literal.var();
      const std::uint32_t position = signals[var].position;
      const auto is_new = static_cast<std::uint32_t>(marks[var] == mark::none) &
                          static_cast<std::uint32_t>(position >= first_choice);
      const std::uint32_t is_last = is_new & static_cast<std::uint32_t>(position >= last_choice);
      lowest = std::min(lowest, position);
      mark_as_met(marks[var], is_new);
      met[num_met] = var;
      num_met += is_new;
      num_last += is_last;
      unresolved[position / 64] |= std::uint64_t{is_last} << position % 64;
    }
    while (unresolved[word] == 0) --word;
    const std::size_t bit = std::bit_width(unresolved[word]) - 1;
    unresolved[word] ^= std::uint64_t{1} << bit;
    latest = trail[64 * word + bit];
    if (--num_last == 0) break;

    const cause why = signals[latest.var()].why;
    resolved_.push_back(latest.var());
    clause = brain_.causes(latest.var());
    if (!why.is_binary()) note_use(brain_.neurons[why.clause]);
  }

  met_unit_ = lowest < first_choice;
  result_.involved.assign(met, met + num_met);
  earlier_.resize(num_met);
  std::size_t num_earlier = 0;
  for (const variable var : result_.involved) {
    earlier_[num_earlier] = signals[var].position;
    num_earlier += signals[var].position < last_choice ? 1 : 0;
  }
  earlier_.resize(num_earlier);
  return latest;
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

void conflict_analyzer::involve(clause_view clause) {
  std::vector<variable>& involved = result_.involved;
  std::size_t size = involved.size();
  involved.resize(size + clause.size());
  for (const quanton literal : clause) {
    const variable var = literal.var();
    const auto is_new = static_cast<std::uint32_t>(marks_[var] == mark::none) &
                        static_cast<std::uint32_t>(brain_.signal(var).level != 0);
    mark_as_met(marks_[var], is_new);
    involved[size] = var;
    size += is_new;
  }
  involved.resize(size);
}

// Reason-side bumping (Liang et al., 2016).
void conflict_analyzer::involve_causes() {
  std::vector<variable>& involved = result_.involved;
  const std::size_t before = involved.size();
  for (const quanton literal : result_.literals) {
    if (brain_.signal(literal.var()).why.is_none()) continue;
    involve(brain_.causes(literal.var()));
    if (involved.size() > widening_limit * before) {
      for (; involved.size() > before; involved.pop_back()) marks_[involved.back()] = mark::none;
      return;
    }
  }
}

}  // namespace bj
