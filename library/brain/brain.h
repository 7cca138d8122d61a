#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/deducing_counters.h"
#include "library/brain/literal_lists.h"
#include "library/brain/neuron.h"
#include "library/brain/proof_log.h"
#include "library/brain/work_meter.h"

namespace bj {

/// See brain::hide() for the last.
enum class truth : std::int8_t { no = -1, open = 0, yes = 1, hidden = 2 };

/// An entry in the list of neurons to visit when a literal becomes false.
class watch {
 public:
  watch() = default;
  watch(quanton other, neuron_ref ref, bool binary)
      : blocker(other), tagged_(2 * ref + (binary ? 1 : 0)) {}

  neuron_ref ref() const { return tagged_ >> 1; }
  bool binary() const { return (tagged_ & 1) != 0; }

  /// Another literal of the neuron. While it is true, or is the only other, the neuron is not read.
  quanton blocker;

 private:
  std::uint32_t tagged_ = 0;
};

/// An assignment's reason: which neuron fired a variable's quanton, and when.
struct prop_signal {
  std::uint32_t level = 0;
  /// On the trail.
  std::uint32_t position = 0;
  /// no_neuron for a choice. It means nothing at level 0.
  neuron_ref cause = no_neuron;
  /// The other literal of a binary cause, which saves reading it. Otherwise a constant.
  quanton partner;
};

/// A decision level: all that follows from one choice.
struct leveldat {
  /// An assumption that was true already has a level with nothing on the trail.
  quanton choice;
  /// Where on the trail the level begins.
  std::uint32_t start = 0;
};

/// The solver's state for one formula: its clauses, the assignment, and unit propagation. It holds
/// no heuristics. Level 0, the root, holds what is fixed for good.
///
/// Neurons are watched lazily. A technique that rewrites them calls unwatch_all() first, and
/// settle() makes the brain ready to propagate again, however that technique ended.
class brain {
 public:
  brain(proof_log& sink, watchdog& guard) : log(sink), meter(guard) {}

  // Variables

  void grow(variable num_vars);
  /// The same in steps, between which it polls.
  void grow_gradually(variable num_vars);
  variable num_vars() const { return static_cast<variable>(flags_.size()); }
  std::size_t num_codes() const { return values_.size(); }
  truth value(quanton literal) const { return values_[literal.code()]; }
  bool is_true(quanton literal) const { return value(literal) == truth::yes; }
  bool is_false(quanton literal) const { return value(literal) == truth::no; }
  bool is_open(quanton literal) const { return value(literal) == truth::open; }
  /// Neither assigned nor eliminated.
  bool is_free(variable var) const { return is_open({var, false}) && !flags_[var].eliminated; }

  /// Puts an open variable out of sight, at the root. Until it is revealed, propagation passes over
  /// its neurons as if they were true. They may then miss what the root has fixed meanwhile.
  void hide(variable var) { set_both(var, truth::hidden); }
  void reveal(variable var) { set_both(var, truth::open); }

  struct variable_flags {
    /// It has been taken out of the formula.
    bool eliminated : 1 = false;
    /// It is assumed, so it must not be eliminated.
    bool frozen : 1 = false;
    /// It has lost a clause since elimination last tried it.
    bool touched : 1 = true;
  };
  variable_flags& flags(variable var) { return flags_[var]; }
  variable_flags flags(variable var) const { return flags_[var]; }

  // The assignment

  std::uint32_t level() const { return static_cast<std::uint32_t>(levels_.size()); }
  /// From 1 to level().
  const leveldat& level_data(std::uint32_t level) const { return levels_[level - 1]; }
  clause_view trail() const { return {trail_.data(), assigned_}; }
  const prop_signal& signal(variable var) const { return signals_[var]; }
  /// The false literals that forced `var`. Unless the cause is binary, its own is among them.
  clause_view causes(variable var) const {
    const prop_signal& fired = signals_[var];
    return fired.partner.constant() ? neurons[fired.cause].fibres()
                                    : clause_view(&fired.partner, 1);
  }

  /// Opens a level, and makes `literal` true unless it is.
  void choose(quanton literal) {
    levels_.push_back({literal, assigned_});
    if (is_open(literal)) assign(literal, no_neuron, quanton::falsity());
  }
  /// Makes true the first literal of a neuron whose others are false. Not at the root.
  void fire(neuron_ref cause) {
    const neuron& cell = neurons[cause];
    assign(cell[0], cause, cell.size == 2 ? cell[1] : quanton::falsity());
  }
  /// Returns a neuron that is false, or no_neuron once nothing more follows. Not at the root, and
  /// only when settled.
  neuron_ref propagate();
  /// The same, but `ignored` does not fire unless it is binary.
  neuron_ref propagate_without(neuron_ref ignored);
  void backtrack(std::uint32_t level);

  // The proof. See proof_log for what hints must be.

  clause_id derive(clause_view clause, id_view hints) {
    return log.derive(clause, hints, meter.guard());
  }
  /// Of a variable that is fixed.
  clause_id unit_of(variable var) const { return log.active() ? units_[var] : no_id; }
  /// Sets `hints` for a step that follows by firing `chain` in this order, the last as the
  /// conflict. Without `with_units`, none of those may have a literal that is false at the root.
  void hints_for(std::span<const neuron_ref> chain, bool with_units, std::vector<clause_id>& hints);

  // Clauses

  /// Takes in a clause that the log has under `id`, with no variable in it twice. At the root.
  /// Returns no_neuron if it is too short for one.
  neuron_ref insert(clause_view clause, clause_id id, bool learned = false, std::uint32_t glue = 0);
  /// Logs and watches a learned clause of two or more literals. Its first two are the last to
  /// become false. At any level, when settled.
  neuron_ref learn(clause_view clause, id_view hints, std::uint32_t glue) {
    return adopt(clause, derive(clause, hints), glue);
  }
  /// The same for one that the log has under `id`.
  neuron_ref adopt(clause_view clause, clause_id id, std::uint32_t glue);
  /// The same for one that is only to be a cause or a conflict, once. It is never watched, and is
  /// removed already.
  neuron_ref borrow(clause_view clause, clause_id id);
  /// Logs a unit clause and assigns it. At the root.
  void fix(quanton literal, id_view hints);
  /// The neuron may go on propagating, and serving as a hint, until the next collect().
  void remove(neuron_ref ref);
  /// Makes a learned neuron part of the formula.
  void promote(neuron& cell);
  /// Drops the literals that are false at the root, and removes the neuron if it is then true or
  /// too short. Tells whether it is left. It must not be watched.
  bool clean(neuron_ref ref);

  /// Watches all neurons and propagates at the root. Tells whether the formula is still unrefuted.
  bool settle();
  void unwatch_all();
  /// Frees the removed neurons, which voids every neuron_ref, and settles. At the root.
  bool collect();

  /// Removes all neurons from the log. The brain must not be used again.
  void forget_neurons();

  bool refuted() const { return refuted_; }
  clause_id empty_clause() const { return empty_clause_; }
  /// Neurons that are neither learned nor removed.
  std::size_t num_original() const { return num_original_; }
  /// No learned neuron comes before this one.
  neuron_ref first_learned() const { return std::min(first_learned_, neurons.end()); }
  const literal_lists<watch>::list& watches(quanton literal) const { return watches_[literal]; }

  /// Calls `visit(ref, neuron)` for those from `from` on that are not removed, and polls. It may
  /// add neurons, which are not visited.
  template <class visitor>
  void for_each_neuron(visitor visit, neuron_ref from = 0) {
    for (const neuron_ref end = neurons.end(); from < end; from = neurons.next(from)) {
      meter.poll(1);
      if (!neurons[from].garbage) visit(from, neurons[from]);
    }
  }

  neuron_arena neurons;
  proof_log& log;
  work_meter meter;
  deducing_counters counters;

 private:
  void set_both(variable var, truth value) {
    values_[2 * std::size_t{var}] = values_[2 * std::size_t{var} + 1] = value;
  }
  void assign(quanton literal, neuron_ref cause, quanton partner) {
    values_[literal.code()] = truth::yes;
    values_[(~literal).code()] = truth::no;
    signals_[literal.var()] = {level(), assigned_, cause, partner};
    trail_[assigned_++] = literal;
  }
  template <bool ignoring>
  neuron_ref propagate_some(neuron_ref ignored);
  template <bool ignoring>
  neuron_ref propagate_all(neuron_ref ignored);
  void fix_as(quanton literal, clause_id id);
  clause_id derive_from(clause_view clause, neuron_ref cause);
  void refute(id_view hints);
  void refute_by(neuron_ref conflict);
  void start_watching(neuron_ref ref);
  void watch_new_neurons();
  void unwatch_from(neuron_ref from);
  void propagate_at_root();

  std::vector<truth> values_;
  std::vector<prop_signal> signals_;
  std::vector<variable_flags> flags_;
  /// Has room for every variable. The first `assigned_` are true, in the order they became so.
  std::vector<quanton> trail_;
  std::uint32_t assigned_ = 0;
  std::uint32_t propagated_ = 0;
  std::vector<leveldat> levels_;

  literal_lists<watch> watches_;
  /// Binary neurons before this one are watched. They go in first, to be propagated first.
  neuron_ref binaries_watched_ = 0;
  /// All neurons before this one are watched.
  neuron_ref all_watched_ = 0;
  neuron_ref first_removed_ = no_neuron;
  neuron_ref first_learned_ = no_neuron;
  std::size_t num_original_ = 0;
  /// The number of units and the time when all neurons were last cleaned.
  std::uint32_t cleaned_units_ = 0;
  ticks cleaned_at_ = 0;

  /// By variable, while the log is active: the unit clause that fixes it, and a mark.
  std::vector<clause_id> units_;
  std::vector<bool> hinted_;
  std::vector<variable> hinted_vars_;
  std::vector<clause_id> own_hints_;

  bool refuted_ = false;
  clause_id empty_clause_ = no_id;
};

}  // namespace bj
