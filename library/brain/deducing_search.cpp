#include "library/brain/deducing_search.h"

#include <algorithm>
#include <utility>

#include "library/brain/brain.h"
#include "library/brain/search/searcher.h"
#include "library/formula/assertion.h"

namespace bj {

struct deducing_search::parts {
  parts(const deducing_options& chosen, watchdog& guard, proof_log* log)
      : options(chosen),
        state(log != nullptr ? *log : own_log.emplace(chosen), guard),
        search(state, options) {
    BJ_REQUIRE(options.period > 0);
  }

  /// Runs a change of state. After any exception but `stopped`, such as a lack of memory, the brain
  /// may be half changed, so it must never answer again.
  template <class action>
  void change(action act) {
    BJ_REQUIRE(intact);
    answer = verdict::unknown;
    intact = false;
    try {
      act();
    } catch (const stopped&) {
      intact = true;
      throw;
    }
    intact = true;
  }

  void make_room(clause_view literals) {
    variable num_vars = 0;
    for (const quanton literal : literals) num_vars = std::max(num_vars, literal.var() + 1);
    state.grow(num_vars);
  }

  void add(clause_view given) {
    search.return_to_root();
    const clause_view clause = search.take_in(given);
    const clause_id id = given_id(num_given++);
    in_clause.resize(state.num_codes());
    distinct.clear();
    bool tautology = false;
    for (const quanton literal : clause) {
      tautology |= in_clause[(~literal).code()];
      if (!in_clause[literal.code()]) distinct.push_back(literal);
      in_clause[literal.code()] = true;
    }
    for (const quanton literal : distinct) in_clause[literal.code()] = false;
    if (!tautology) {
      state.insert(distinct,
                   distinct.size() < clause.size() ? state.derive(distinct, {&id, 1}) : id);
    }
    state.meter.charge(2 + clause.size());
  }

  bool has_eliminated(clause_view clause) const {
    return std::ranges::any_of(
        clause, [&](quanton literal) { return state.has_eliminated(literal.var()); });
  }

  /// Not as a learned clause, which could be deleted: it may have taken long to prove.
  void import(clause_view clause, clause_id id) {
    search.return_to_root();
    state.insert(search.take_in(clause), state.log.copy_of(clause, id, state.meter.guard()));
    state.meter.charge(2 + clause.size());
  }

  deducing_options options;
  cnf repairs;
  ticks inherited = 0;
  std::optional<proof_log> own_log;
  brain state;
  searcher search;
  verdict answer = verdict::unknown;
  bool intact = true;
  clause_index num_given = 0;
  std::vector<bool> in_clause;
  std::vector<quanton> distinct;
};

deducing_search::deducing_search(const deducing_options& options, watchdog& guard, proof_log* log)
    : parts_(std::make_unique<parts>(options, guard, log)) {}

deducing_search::~deducing_search() = default;

void deducing_search::add(clause_view clause) {
  parts_->change([&] {
    parts_->make_room(clause);
    parts_->add(clause);
  });
}

void deducing_search::add(const cnf& formula, clause_index first) {
  parts_->change([&] {
    parts_->state.grow_gradually(formula.num_vars());
    if (first == 0) parts_->state.make_room_for(formula);
    for (clause_index index = first; index < formula.size(); ++index) {
      parts_->state.meter.poll(0);
      parts_->add(formula[index]);
    }
  });
}

clause_index deducing_search::num_added() const { return parts_->num_given; }

void deducing_search::start_on(const reduction& reduced, variable num_vars) {
  brain& state = parts_->state;
  BJ_REQUIRE(state.num_vars() == 0);
  const logged_clauses& rest = reduced.rest;
  parts_->change([&] {
    parts_->repairs = reduced.repairs;
    state.grow_gradually(num_vars);
    state.make_room_for(rest.clauses);
    std::vector<bool> is_left(num_vars);
    for (const quanton goal : reduced.goals) is_left[goal.var()] = true;
    for (clause_index index = 0; index < rest.size(); ++index) {
      state.meter.poll(0);
      for (const quanton literal : rest.clauses[index]) is_left[literal.var()] = true;
      parts_->import(rest.clauses[index], rest.ids[index]);
    }
    for (variable var = 0; var < num_vars; ++var) {
      if (!is_left[var]) state.eliminate(var);
    }
    parts_->search.pursue(reduced.goals);
  });
}

void deducing_search::restore(clause_view literals) {
  parts_->change([&] {
    parts_->make_room(literals);
    parts_->search.take_in(literals);
  });
}

void deducing_search::retire() {
  parts_->intact = false;
  parts_->state.forget_clauses();
}

void deducing_search::import(const logged_clauses& facts, clause_index first) {
  parts_->change([&] {
    for (clause_index index = first; index < facts.size(); ++index) {
      parts_->state.meter.poll(1);
      parts_->make_room(facts.clauses[index]);
      if (parts_->has_eliminated(facts.clauses[index])) continue;
      parts_->import(facts.clauses[index], facts.ids[index]);
      ++parts_->state.counters.imported;
    }
  });
}

void deducing_search::go_on_from(const experience& earlier) {
  brain& state = parts_->state;
  const logged_clauses& learned = earlier.learned;
  parts_->change([&] {
    parts_->make_room(earlier.choices);
    parts_->make_room(learned.clauses.literals());
    parts_->search.grow();
    parts_->search.heed(earlier);
    parts_->inherited += earlier.work;
    for (clause_index index = 0; index < learned.size(); ++index) {
      const clause_view clause = learned.clauses[index];
      state.meter.poll(2 + clause.size());
      if (parts_->has_eliminated(clause)) continue;
      state.insert(parts_->search.take_in(clause), learned.ids[index], true, earlier.glues[index]);
      ++state.counters.imported;
    }
  });
}

std::pair<reduction, experience> deducing_search::state() {
  BJ_REQUIRE(parts_->intact);
  const brain& state = parts_->state;
  parts_->search.return_to_root();
  reduction left{.rest = {}, .repairs = parts_->repairs, .goals = {}};
  experience gained;
  parts_->search.describe(left, gained);
  if (state.refuted()) left.rest.add({}, state.empty_clause());
  for (variable var = 0; var < state.names().num_outer(); ++var) {
    for (const quanton unit : {quanton(var, false), quanton(var, true)}) {
      if (state.has_fixed(unit)) left.rest.add({&unit, 1}, state.unit_of_outer(var));
    }
  }
  std::vector<quanton> room;
  state.for_each_binary([&](clause_view clause, clause_id id) {
    left.rest.add(state.names().outer(clause, room), id);
  });
  const neuron_arena& neurons = state.neurons;
  for (neuron_ref ref = neuron_arena::first; ref != neurons.end(); ref = neurons.next(ref)) {
    const neuron& cell = neurons[ref];
    const auto is_true = [&](quanton literal) { return state.is_true(literal); };
    if (cell.garbage || std::ranges::any_of(cell, is_true)) continue;
    (cell.learned ? gained.learned : left.rest)
        .add(state.names().outer(cell.fibres(), room), cell.id);
    if (cell.learned) gained.glues.push_back(cell.glue);
  }
  return {std::move(left), std::move(gained)};
}

bool deducing_search::import(clause_view clause, const proposal& use, const proof_graph* proof) {
  brain& state = parts_->state;
  bool taken = false;
  parts_->change([&] {
    parts_->make_room(clause);
    if (parts_->has_eliminated(clause)) return;
    parts_->import(clause, state.log.derive_by_use(clause, use, proof, state.meter.guard()));
    ++state.counters.imported;
    taken = true;
  });
  return taken;
}

void deducing_search::on_learned(std::size_t longest, std::function<void(clause_view)> receive) {
  parts_->search.longest_exported = receive ? longest : 0;
  parts_->search.export_clause = std::move(receive);
}

void deducing_search::join(clause_exchange& exchange, std::uint32_t thread) {
  parts_->search.join(exchange, thread);
}

void deducing_search::obey(theory& consulted) {
  BJ_REQUIRE(!parts_->options.substitute);
  parts_->search.obey(consulted, parts_->num_given);
}

void deducing_search::set_phases(clause_view literals) {
  parts_->change([&] {
    parts_->make_room(literals);
    parts_->search.set_phases(literals);
  });
}

void deducing_search::clear_phases() { parts_->search.clear_phases(); }

verdict deducing_search::solve(ticks budget, clause_view assumptions, std::uint64_t conflicts) {
  work_meter& meter = parts_->state.meter;
  try {
    parts_->change([&] {
      if (meter.report()) return;
      parts_->make_room(assumptions);
      const ticks limit = meter.after(budget);
      parts_->search.grow();
      parts_->search.assume(assumptions);
      parts_->answer = parts_->search.run(limit, conflicts);
    });
  } catch (const stopped&) {
    return verdict::unknown;
  }
  meter.report();
  return parts_->answer;
}

model deducing_search::values() const {
  BJ_REQUIRE(parts_->answer == verdict::satisfiable);
  model found = parts_->search.values();
  repair(found, parts_->repairs);
  return found;
}

std::vector<quanton> deducing_search::failed() const {
  BJ_REQUIRE(parts_->answer == verdict::unsatisfiable);
  return parts_->search.failed();
}

clause_id deducing_search::derive_failure() {
  BJ_REQUIRE(parts_->answer == verdict::unsatisfiable);
  return parts_->search.derive_failure();
}

std::optional<refutation> deducing_search::refuted(const cnf& formula, std::size_t most_literals,
                                                   watchdog& guard,
                                                   const step_listener& listen) const {
  const brain& state = parts_->state;
  if (!state.refuted()) return std::nullopt;
  return state.log.refuted(state.empty_clause(), formula, most_literals, guard, listen);
}

ticks deducing_search::work() const { return parts_->inherited + parts_->state.meter.weighted(); }

const deducing_counters& deducing_search::counters() const { return parts_->state.counters; }

}  // namespace bj
