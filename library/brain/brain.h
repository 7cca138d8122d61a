#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/brain/deducing_counters.h"
#include "library/brain/neuron.h"
#include "library/brain/proof_log.h"
#include "library/brain/variable_map.h"
#include "library/brain/watch_table.h"
#include "library/brain/work_meter.h"

namespace bj {

/// See brain::hide() for the last.
enum class truth : std::int8_t { no = -1, open = 0, yes = 1, hidden = 2 };

/// The clause that makes a literal true, if any.
struct cause {
  static constexpr cause none() { return {no_neuron, quanton::truth()}; }
  static constexpr cause of(neuron_ref ref) { return {ref, quanton::falsity()}; }

  bool is_binary() const { return !partner.constant(); }
  bool is_neuron() const { return partner == quanton::falsity(); }
  bool is_none() const { return partner == quanton::truth(); }

  /// A neuron_ref, or the id of a binary clause.
  std::uint32_t clause = 0;
  /// The other literal of a binary clause. Otherwise a constant.
  quanton partner;
};

/// An assignment's reason: which clause fired a variable's quanton, and when.
struct prop_signal {
  std::uint32_t level = 0;
  /// On the trail.
  std::uint32_t position = 0;
  /// None for a choice. It means nothing at level 0.
  cause why;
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
/// Binary clauses live in the watches alone, and all count as a part of the formula. Neurons are
/// watched lazily. A technique that rewrites them calls unwatch_all() first, and settle() makes the
/// brain ready to propagate again, however that technique ended.
///
/// Variables are the inner ones of names(), unless it says otherwise. The log gets the outer ones.
class brain {
 public:
  brain(proof_log& sink, watchdog& guard) : log(sink), meter(guard) {}

  // Variables

  /// Adds outer variables until there are so many.
  void grow(variable num_outer);
  /// The same in steps, between which it polls.
  void grow_gradually(variable num_outer);
  variable num_vars() const { return static_cast<variable>(flags_.size()); }
  std::size_t num_codes() const { return 2 * flags_.size(); }
  truth value(quanton literal) const { return values_[literal.code()]; }
  bool is_true(quanton literal) const { return value(literal) == truth::yes; }
  bool is_false(quanton literal) const { return value(literal) == truth::no; }
  bool is_open(quanton literal) const { return value(literal) == truth::open; }
  /// True at the root.
  bool is_fixed(quanton literal) const {
    return is_true(literal) && signals_[literal.var()].level == 0;
  }
  /// Neither assigned nor eliminated.
  bool is_free(variable var) const { return is_open({var, false}) && !flags_[var].eliminated; }

  /// Puts an open variable out of sight, at the root. Until it is revealed, propagation passes over
  /// its clauses as if they were true. They may then miss what the root has fixed meanwhile.
  void hide(variable var) { set_both(var, truth::hidden); }
  void reveal(variable var) { set_both(var, truth::open); }

  struct variable_flags {
    /// It has been taken out of the formula.
    bool eliminated : 1 = false;
    /// It is assumed, so it must not be eliminated.
    bool frozen : 1 = false;
    /// It has lost a clause since elimination last tried it.
    bool touched : 1 = true;
    /// It has gained a clause, or one has become shorter, since subsumption last looked.
    bool added : 1 = true;
    /// Sweeping has examined it, at the present size of its excerpts.
    bool swept : 1 = false;
  };
  variable_flags& flags(variable var) { return flags_[var]; }
  variable_flags flags(variable var) const { return flags_[var]; }

  /// Takes out a variable that only learned neurons and binary clauses have. Those go later.
  void eliminate(variable var);
  /// The opposite, but for its clauses.
  void reinstate(variable var);
  /// Those that are fixed or eliminated. At the root.
  variable num_inactive() const { return assigned_ + num_eliminated_; }

  const variable_map& names() const { return names_; }
  bool has_eliminated(variable outer) const;
  bool has_fixed(quanton outer) const;
  /// The inner literal for an outer one. A dropped variable comes back as it was, fixed or
  /// eliminated, and for that the brain must be at the root.
  quanton admit(quanton outer);
  /// Drops the inactive variables that are not frozen, and returns the former numbers of the rest.
  /// At the root, when settled, and it must be settled again. If it throws it has dropped none.
  std::vector<variable> compact();

  // The assignment

  std::uint32_t level() const { return static_cast<std::uint32_t>(levels_.size()); }
  /// From 1 to level().
  const leveldat& level_data(std::uint32_t level) const { return levels_[level - 1]; }
  clause_view trail() const { return {trail_.data(), assigned_}; }
  const prop_signal& signal(variable var) const { return signals_[var]; }
  const prop_signal* signals() const { return signals_.data(); }
  /// The false literals that forced `var`. Unless the cause is binary, its own is among them.
  clause_view causes(variable var) const {
    const cause& why = signals_[var].why;
    return why.is_binary() ? clause_view(&why.partner, 1) : neurons[why.clause].fibres();
  }

  /// Opens a level, and makes `literal` true unless it is. With a cause, it is no real choice.
  void choose(quanton literal, cause why = cause::none()) {
    levels_.push_back({literal, assigned_});
    if (is_open(literal)) fire(literal, why);
  }
  /// Makes true an open literal of a clause whose others are false. Not at the root.
  void fire(quanton literal, cause why) {
    values_[literal.code()] = truth::yes;
    values_[(~literal).code()] = truth::no;
    signals_[literal.var()] = {level(), assigned_, why};
    trail_[assigned_++] = literal;
  }
  /// Returns a neuron that is false, or no_neuron once nothing more follows. For a binary clause
  /// that is the arena's stand-in. Not at the root, and only when settled.
  neuron_ref propagate();
  /// The same, but `ignored` does not fire.
  neuron_ref propagate_without(neuron_ref ignored);
  void backtrack(std::uint32_t level);

  // The proof. See proof_log for what hints must be.

  clause_id derive(clause_view clause, id_view hints) {
    return log.active() ? log.derive(names_.outer(clause, named_), hints, meter.guard()) : no_id;
  }
  /// No later step has that clause as a hint.
  void forget(clause_id id, clause_view clause) {
    if (log.deletes()) log.remove(id, names_.outer(clause, named_));
  }
  /// Of a variable that is fixed.
  clause_id unit_of(variable var) const { return unit_of_outer(names_.outer({var, false}).var()); }
  clause_id unit_of_outer(variable outer) const { return log.active() ? units_[outer] : no_id; }
  /// Sets `hints` for a step that follows by firing the causes of `chain` in this order, and then
  /// `conflict` unless that is no_neuron. Without `with_units`, none of those may have a literal
  /// that is false at the root.
  void hints_for(std::span<const variable> chain, neuron_ref conflict, bool with_units,
                 std::vector<clause_id>& hints);

  // Clauses

  /// Saves time and memory before `formula` is inserted. It has outer variables.
  void make_room_for(const cnf& formula);
  /// Takes in a clause that the log has under `id`, with no variable in it twice. At the root.
  /// Returns no_neuron if it is too short for one.
  neuron_ref insert(clause_view clause, clause_id id, bool learned = false, std::uint32_t glue = 0);
  /// Logs and watches a learned clause of two or more literals. Its first two are the last to
  /// become false. At any level, when settled. Returns it as a cause for its first literal.
  cause learn(clause_view clause, id_view hints, std::uint32_t glue) {
    return adopt(clause, derive(clause, hints), glue);
  }
  /// Learns a clause of any size at the level where it propagates, and makes its first literal
  /// true. Returns its id.
  clause_id assert_learned(clause_view clause, id_view hints, std::uint32_t glue);
  /// As learn(), for one that the log has under `id`.
  cause adopt(clause_view clause, clause_id id, std::uint32_t glue);
  /// The same for one that is only to be a cause or a conflict, once. It is a neuron whatever its
  /// size, is never watched, and is removed already.
  neuron_ref borrow(clause_view clause, clause_id id);
  /// Logs a unit clause and assigns it. At the root.
  void fix(quanton literal, id_view hints);
  /// The neuron may go on propagating, and serving as a hint, until the next collect().
  void remove(neuron_ref ref);
  /// Makes a learned neuron part of the formula.
  void promote(neuron& cell);
  /// Makes an unwatched neuron the clause of its first `size` literals, which the log has under
  /// `id`. Tells whether that is still a neuron.
  bool shorten(neuron_ref ref, std::uint32_t size, clause_id id);
  /// Drops the literals that are false at the root, and removes the neuron if it is true. Tells
  /// whether it is left, as a neuron. It must not be watched.
  bool clean(neuron_ref ref);

  /// The clauses of `literal` and one other, which is the blocker. Until the next collect(), those
  /// of an inactive variable may be among them.
  std::span<const watch> binaries(quanton literal) const { return watches_.binaries(literal); }
  /// For one of those. At the root.
  void remove_binary(quanton literal, watch entry);
  /// Removes those for which `unwanted(one, other)` holds, which must not depend on their order. At
  /// the root.
  template <class predicate>
  void remove_binaries_if(predicate unwanted) {
    for (std::uint32_t code = 0; code < num_codes(); ++code) {
      const quanton literal = quanton::from_code(code);
      meter.charge(1 + watches_[literal].binaries / 2);
      watches_.erase_binaries_if(literal, [&](watch entry) {
        if (!unwanted(literal, entry.blocker)) return false;
        if (literal < entry.blocker) note_removed_binary(literal, entry);
        return true;
      });
    }
  }

  /// Watches all neurons and propagates at the root. Tells whether the formula is still unrefuted.
  bool settle();
  void unwatch_all();
  /// Frees the removed neurons, which voids every neuron_ref, and settles. At the root.
  bool collect();

  /// Removes all clauses from the log. The brain must not be used again.
  void forget_clauses();

  bool refuted() const { return refuted_; }
  clause_id empty_clause() const { return empty_clause_; }
  /// The binary clauses, and the neurons that are neither learned nor removed.
  std::size_t num_original() const { return num_original_; }
  /// No learned neuron comes before this one.
  neuron_ref first_learned() const { return std::min(first_learned_, neurons.end()); }

  /// Calls `visit(ref, neuron)` for those from `from` on that are not removed, and polls. It may
  /// add neurons, which are not visited.
  template <class visitor>
  void for_each_neuron(visitor visit, neuron_ref from = neuron_arena::first) {
    for (const neuron_ref end = neurons.end(); from < end; from = neurons.next(from)) {
      meter.poll(1);
      if (!neurons[from].garbage) visit(from, neurons[from]);
    }
  }
  /// Calls `visit(clause, id)` for each binary clause of free variables. It must add none.
  template <class visitor>
  void for_each_binary(visitor visit) const {
    for (std::uint32_t code = 0; code < num_codes(); ++code) {
      const quanton literal = quanton::from_code(code);
      for (const watch entry : binaries(literal)) {
        if (entry.blocker < literal || is_void(literal) || is_void(entry.blocker)) continue;
        visit(clause_view(std::array{literal, entry.blocker}), entry.clause);
      }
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
  /// At the root: whether it makes its clauses needless.
  bool is_void(quanton literal) const {
    return is_true(literal) || flags_[literal.var()].eliminated;
  }
  void resize(variable num_vars);
  template <bool ignoring>
  neuron_ref propagate_some(neuron_ref ignored);
  template <bool ignoring>
  neuron_ref propagate_all(neuron_ref ignored);
  void propagate_at_root();
  void fix_as(quanton literal, clause_id id);
  void refute(id_view hints);
  void insert_binary(quanton one, quanton other, clause_id id);
  void add_binary(quanton one, quanton other, clause_id id);
  void note_removed_binary(quanton literal, watch entry);
  void drop_void_binaries();
  neuron_ref add_learned(clause_view clause, clause_id id, std::uint32_t glue);
  void start_watching(neuron_ref ref);
  void watch_new_neurons();
  void unwatch_from(neuron_ref from);
  void free_removed();

  /// These two and the trail end in a spare variable, which propagation writes to in place of a
  /// branch.
  std::vector<truth> values_;
  std::vector<prop_signal> signals_;
  std::vector<variable_flags> flags_;
  variable num_eliminated_ = 0;
  variable_map names_;
  /// Has room for every variable. The first `assigned_` are true, in the order they became so.
  std::vector<quanton> trail_;
  std::uint32_t assigned_ = 0;
  std::uint32_t propagated_ = 0;
  std::vector<leveldat> levels_;

  watch_table watches_;
  /// Propagation's list of the watches that need a visit.
  std::vector<std::uint32_t> visits_;
  /// All neurons before this one are watched.
  neuron_ref watched_ = neuron_arena::first;
  neuron_ref first_removed_ = no_neuron;
  neuron_ref first_learned_ = no_neuron;
  std::size_t num_original_ = 0;
  /// Some binary clauses may have an eliminated variable.
  bool has_stale_binaries_ = false;
  /// The number of units and the time when all clauses were last cleaned.
  std::uint32_t cleaned_units_ = 0;
  ticks cleaned_at_ = 0;

  /// While the log is active: the unit clause that fixes each outer variable, and a mark for each
  /// inner one.
  std::vector<clause_id> units_;
  std::vector<bool> hinted_;
  std::vector<variable> hinted_vars_;
  std::vector<clause_id> own_hints_;
  std::vector<quanton> named_;

  bool refuted_ = false;
  clause_id empty_clause_ = no_id;
};

}  // namespace bj
