#include "library/circuit/circuit_engine.h"

#include <algorithm>

#include "library/circuit/goals.h"
#include "library/circuit/recovery/survey.h"
#include "library/circuit/sweep/constraint_prober.h"

namespace bj {
namespace {

constexpr ticks first_allowance = 8'000'000;
/// From pass to pass, allowances and the budgets of pieces grow by this.
constexpr ticks effort_growth = 4;
constexpr ticks most_effort = ticks{1} << 50;
/// How many times the conflicts of the first pass.
constexpr std::uint64_t later_conflicts = 16;
constexpr ticks first_piece_work = 64'000'000;
/// Random rounds go on while each split costs less than this, which is about a small search.
constexpr ticks worth_of_split = 20'000;
constexpr std::uint32_t most_quiet_rounds = 4;

/// What the constraints imply comes after the first pass, since it may hold for only one of two
/// wires that are equal. But with a unit for so many gates, the circuit is in pieces until then.
constexpr std::size_t gates_per_tie = 20;
/// Recovery starts over for what the constraints imply if that touches one gate in so many.
constexpr std::size_t least_touched = 1000;
/// The first pass takes what it needs if one gate in so many may have a twin.
constexpr std::size_t gates_per_candidate = 4;
/// A brain that starts over loses what it has learned. That needs a twin for one gate in so many,
/// and far more once that is over half a second's worth, and twice what the engine has had.
constexpr std::size_t gates_per_twin = 25;
constexpr std::size_t gates_per_late_twin = 4;
constexpr ticks slight_loss = 100'000'000;
constexpr ticks wait_if_proving = 4;

}  // namespace

circuit_engine::circuit_engine(const task& given)
    : task_(given),
      formula_log_(given.log != nullptr ? *given.log : silent_log_.emplace(deducing_options())),
      work_(given.formula.num_vars(), formula_log_, given.guard),
      shop_{given.options, given.deducing, work_.log(), given.guard, given.counters},
      patterns_(shop_),
      next_new_variable_(given.formula.num_vars()),
      start_(given.guard.spent()),
      reduced_at_(start_),
      effort_{.conflicts = given.options.conflicts, .allowance = first_allowance},
      account_(given.formula.num_literals()) {}

std::optional<engine::terms> circuit_engine::bid() const {
  if (is_time_to_exhaust()) return terms{.sure = true};
  if (phase_ == phase::done && !exhaustive_) return std::nullopt;
  if (phase_ == phase::done || is_waiting()) return terms{.not_before = terms::endless};
  terms made = account_.bid();
  made.sure = task_.options.eager;
  if (task_.advice != nullptr) {
    made.not_before =
        has_paid_before() ? 0 : std::max(made.not_before, task_.advice->sweep_not_before);
  }
  return made;
}

engine::report circuit_engine::run(ticks slice) {
  report result;
  if (is_time_to_exhaust()) {
    exhaust(slice, result);
    return result;
  }
  const ticks start = task_.guard.spent();
  const bool granted = account_.granting();
  const ticks recalled = task_.counters.recalled_work;
  do {
    step(result);
    if (patterns_.found && task_.lasting == task_.formula.size()) {
      result.values = work_.completed(*patterns_.found);
    }
    patterns_.found.reset();
  } while (phase_ > phase::recovery && phase_ != phase::done && !result.values && !result.reduced &&
           task_.guard.spent() - start < slice && !is_waiting());
  spent_since_reducing_ = result.reduced ? 0 : spent_since_reducing_ + task_.guard.spent() - start;
  account_.spend(task_.guard.spent() - start, granted);
  account_.note_recalled(task_.counters.recalled_work - recalled);
  if (memory_) result.so_far = memory_->copy_if_grown(task_.options.checkpoint_work);
  return result;
}

/// A part of it proves nothing. So it waits until all else has taken half as long as it will, and
/// then takes every turn. That makes a run at most three times as long as it would be without. A
/// run that needs a proof can only gain a model by it, and waits longer.
bool circuit_engine::is_time_to_exhaust() const {
  if (!exhaustive_) return false;
  const ticks work = exhaustive_->work_left();
  return (task_.proves ? wait_if_proving * work : work / 2) <= task_.guard.spent() - start_;
}

void circuit_engine::exhaust(ticks slice, report& result) {
  exhaustive_->run(slice);
  if (!exhaustive_->has_ended()) return;
  if (const std::optional<std::vector<quanton>>& inputs = exhaustive_->open_case()) {
    circuits::explorer once(shop_);
    once.take(work_.circuit());
    once.add_counterexample(*inputs);
    once.run();
    if (once.found) result.values = work_.completed(*once.found);
  } else if (!task_.proves) {
    result.facts.add({}, exhaustive_->conclude());
    result.reduced = std::make_shared<reduction>(reduction{.rest = result.facts});
  }
  exhaustive_.reset();
  has_exhausted_ = true;
}

void circuit_engine::step(report& result) {
  switch (phase_) {
    case phase::survey:
      return survey();
    case phase::recovery:
      return recover(result);
    case phase::simulation:
      return simulate(result);
    case phase::sweep:
      return sweep(result);
    case phase::done:
      return;
  }
}

void circuit_engine::survey() {
  const circuits::likeness seen = circuits::survey(task_.formula, task_.guard);
  if (seen == circuits::likeness::doubtful) account_.postpone();
  phase_ = seen == circuits::likeness::none && !task_.options.eager ? phase::done : phase::recovery;
}

void circuit_engine::recover(report& result) {
  const ticks before = task_.guard.spent();
  work_.read(task_.formula, task_.lasting);
  const circuits::netlist& circuit = work_.circuit();
  task_.counters.gates += circuit.gates().size();
  task_.counters.one_sided += std::ranges::count_if(circuit.gates(), [&](variable var) {
    return circuit.kind_of(var) == circuits::netlist::kind::one_sided;
  });
  task_.counters.constraints += circuit.constraints.size();
  task_.counters.recovery_work += task_.guard.spent() - before;
  std::size_t num_asserted = 0;
  for (const clause_view clause : circuit.constraints.clauses) {
    num_asserted += clause.size() == 1 ? 1 : 0;
  }
  if (num_asserted * gates_per_tie > circuit.gates().size()) follow_constraints(result);
  begin_pass();
  if (is_nearly_gone()) result.reduced = work_.as_reduction({});
}

/// No gate is left, and few clauses. Perhaps it is just the empty one.
bool circuit_engine::is_nearly_gone() const {
  return phase_ == phase::done && work_.circuit().num_clauses() <= 1 + task_.formula.size() / 2;
}

void circuit_engine::begin_pass() {
  phase_ = work_.circuit().gates().empty() ? phase::done : phase::simulation;
  simulated_ = quiet_rounds_ = 0;
  exhaustive_.reset();
  if (phase_ != phase::done && task_.options.exhaust && !has_exhausted_ &&
      task_.lasting == task_.formula.size()) {
    exhaustive_ = circuits::exhaustive_search::of(work_.circuit(), shop_);
  }
}

void circuit_engine::simulate(report& result) {
  if (simulated_ == 0) patterns_.take(work_.circuit());
  const bool paid = patterns_.run() * worth_of_split > patterns_.cost();
  quiet_rounds_ = paid ? 0 : quiet_rounds_ + 1;
  simulated_ += patterns_.cost();
  if (quiet_rounds_ < most_quiet_rounds &&
      simulated_ < effort_.allowance + most_quiet_rounds * patterns_.cost()) {
    return;
  }
  const circuits::wire_classes& classes = patterns_.classes();
  const std::size_t num_paired = classes.num_members() - classes.class_of(classes.zero()).size();
  if (num_paired * gates_per_candidate < work_.circuit().gates().size() && !has_paid_before()) {
    account_.stop_granting();
  }
  ++task_.counters.passes;
  circuits::pass_effort effort = effort_;
  if (!memory_) {
    effort.allowance = merge_duplicates(result);
    if (phase_ == phase::done) return;
    memory_.emplace(work_.circuit(),
                    circuits::formula_link{work_.names(), formula_log_, next_new_variable_},
                    classes, task_.memory, shop_);
    if (task_.advice != nullptr) memory_->try_lemmas(task_.advice->circuit_lemmas);
  }
  sweeper_.emplace(work_.circuit(), goals(), patterns_, &*memory_, effort, for_pieces(), shop_);
  reported_ = 0;
  phase_ = phase::sweep;
}

circuits::piece_setting circuit_engine::for_pieces() {
  return {work_.names(), formula_log_, task_.board != nullptr ? *task_.board : own_board_,
          task_.memory.may_find};
}

/// Tools leave other copies of a gate in each revision, so circuits are stored and matched without
/// any. Gives the allowance for the first pass.
ticks circuit_engine::merge_duplicates(report& result) {
  if (!task_.options.congruence || !circuits::has_congruent_gates(work_.circuit(), task_.guard)) {
    return effort_.allowance;
  }
  const circuits::pass_effort only_congruence{.allowance = effort_.allowance,
                                              .first_examined = work_.circuit().num_vars()};
  circuits::sweeper pass(work_.circuit(), {}, patterns_, nullptr, only_congruence, for_pieces(),
                         shop_);
  while (pass.step()) task_.guard.poll(1);
  for (const circuits::equality& each : pass.proved()) work_.add_fact(each, result.facts);
  account_.earn(pass.take_earnings(), false);
  new_twins_ += pass.num_twins();
  work_.adopt(pass.finish(), pass.proved());
  if (work_.circuit().gates().empty()) {
    phase_ = phase::done;
    result.reduced = work_.as_reduction({});
  } else {
    patterns_.take(work_.circuit());
  }
  return pass.allowance();
}

void circuit_engine::sweep(report& result) {
  const bool goes_on = sweeper_->step();
  for (; reported_ < sweeper_->proved().size(); ++reported_) {
    work_.add_fact(sweeper_->proved()[reported_], result.facts);
  }
  account_.earn(sweeper_->take_earnings(), sweeper_->pieces_pay());
  if (!goes_on) end_pass(result);
}

void circuit_engine::end_pass(report& result) {
  const bool any_open = sweeper_->num_open() > 0;
  new_twins_ += sweeper_->num_twins();
  const ticks lost = task_.guard.spent() - reduced_at_ - spent_since_reducing_;
  const bool is_late = lost > slight_loss + 2 * spent_since_reducing_;
  const bool much_changed = new_twins_ * (is_late ? gates_per_late_twin : gates_per_twin) >=
                            work_.circuit().gates().size();
  memory_->end_pass();
  work_.adopt(sweeper_->finish(), sweeper_->proved());
  sweeper_.reset();
  account_.end_pass();

  const bool starts_over = !work_.circuit().gates().empty() && follow_constraints(result);
  begin_pass();
  // After a change of numbering, goals have to wait for the next simulation.
  const bool has_classes = !starts_over && phase_ != phase::done;
  const std::vector<quanton> found_goals = has_classes ? goals() : std::vector<quanton>();
  if (!found_goals.empty()) account_.extend_trial();
  if (much_changed || is_nearly_gone() || (!found_goals.empty() && !goals_reported_)) {
    result.reduced = work_.as_reduction(found_goals);
    goals_reported_ = !found_goals.empty();
    new_twins_ = 0;
    reduced_at_ = task_.guard.spent();
  }
  if (starts_over) return;
  if (any_open && task_.options.sweep) {
    raise_effort();
  } else {
    phase_ = phase::done;
  }
}

/// Tells whether it has recovered the circuit anew.
bool circuit_engine::follow_constraints(report& result) {
  const circuits::netlist& circuit = work_.circuit();
  const circuits::consequences found = circuits::probe_constraints(circuit, shop_);
  if (found.refutation) {
    result.facts.add({}, *found.refutation);
    work_.refute(*found.refutation);
    return false;
  }
  circuits::merges merged(circuit.num_vars(), work_.log(), task_.guard);
  for (const circuits::equality& each : found.proved) merged.add(each);
  // What only reaches gates that are replaced themselves, as at a miter's top, changes nothing.
  // An input that is tied to a gate becomes that gate's output.
  const auto is_replaced = [&](variable var) { return merged.replaced(var); };
  const auto is_input = [&](quanton wire) {
    return !wire.constant() && circuit.kind_of(wire.var()) == circuits::netlist::kind::input;
  };
  const std::size_t changed = std::ranges::count_if(circuit.gates(), [&](variable var) {
    return is_replaced(var) ? is_input(merged({var, false}))
                            : std::ranges::any_of(circuit.inputs_of(var), is_replaced);
  });
  if (changed == 0 || (changed + found.proved.size()) * least_touched < circuit.gates().size()) {
    return false;
  }
  for (const circuits::equality& each : merged.all()) work_.add_fact(each, result.facts);
  task_.counters.implied += found.proved.size();
  const ticks before = task_.guard.spent();
  close_memory();
  work_.substitute(merged);
  patterns_.forget();
  task_.counters.recovery_work += task_.guard.spent() - before;
  return true;
}

void circuit_engine::close_memory() {
  if (std::optional<keepsake> kept = memory_ ? memory_->take_keepsake() : std::nullopt) {
    keepsakes_.push_back(std::move(*kept));
  }
  memory_.reset();
}

std::vector<engine::keepsake> circuit_engine::take_keepsakes() {
  close_memory();
  return std::move(keepsakes_);
}

std::vector<quanton> circuit_engine::goals() {
  if (!task_.options.goals) return {};
  std::vector<quanton> found =
      circuits::find_goals(work_.circuit(), patterns_.classes(), task_.guard);
  // The last few are too few to be listed, and are still among those of before.
  if (memory_ && !found.empty()) memory_->note_goals(found);
  return found;
}

void circuit_engine::raise_effort() {
  effort_.conflicts = later_conflicts * std::min(task_.options.conflicts, most_effort);
  effort_.allowance = std::min(most_effort, effort_growth * effort_.allowance);
  effort_.piece_work =
      std::clamp(effort_growth * effort_.piece_work, first_piece_work, most_effort);
}

}  // namespace bj
