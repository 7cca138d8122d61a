#include "library/brain/deducing_search.h"

#include <algorithm>
#include <utility>

#include "library/brain/brain.h"
#include "library/brain/replay.h"
#include "library/brain/search/searcher.h"
#include "library/formula/assertion.h"

namespace bj {

struct deducing_search::engine {
  engine(const deducing_options& chosen, watchdog& watching)
      : options(chosen), guard(watching), state(chosen.track, watching), search(state, options) {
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
    if (num_vars > state.num_vars()) state.grow(num_vars);
  }

  void add(clause_view clause) {
    search.return_to_root();
    search.restore(clause);
    const clause_id id = state.past.give(clause);
    in_clause.resize(state.num_codes());
    distinct.clear();
    bool tautology = false;
    for (const quanton literal : clause) {
      tautology |= in_clause[(~literal).code()];
      if (!in_clause[literal.code()]) distinct.push_back(literal);
      in_clause[literal.code()] = true;
    }
    for (const quanton literal : distinct) in_clause[literal.code()] = false;
    if (!tautology) state.insert(distinct, id);
    state.meter.charge(2 + clause.size());
  }

  deducing_options options;
  watchdog& guard;
  brain state;
  searcher search;
  verdict answer = verdict::unknown;
  bool intact = true;
  std::vector<bool> in_clause;
  std::vector<quanton> distinct;
};

deducing_search::deducing_search(const deducing_options& options, watchdog& guard)
    : engine_(std::make_unique<engine>(options, guard)) {}

deducing_search::~deducing_search() = default;

void deducing_search::add(clause_view clause) {
  engine_->change([&] {
    engine_->make_room(clause);
    engine_->add(clause);
  });
}

void deducing_search::add(const cnf& formula) {
  engine_->change([&] {
    engine_->state.grow_gradually(formula.num_vars());
    engine_->state.past.expect(formula);
    for (const clause_view clause : formula) {
      engine_->state.meter.poll(0);
      engine_->add(clause);
    }
  });
}

void deducing_search::on_learned(std::size_t longest, std::function<void(clause_view)> receive) {
  engine_->search.longest_exported = receive ? longest : 0;
  engine_->search.export_clause = std::move(receive);
}

void deducing_search::join(clause_exchange& exchange, std::uint32_t thread) {
  engine_->search.join(exchange, thread);
}

verdict deducing_search::solve(ticks budget, clause_view assumptions) {
  work_meter& meter = engine_->state.meter;
  try {
    engine_->change([&] {
      if (meter.report()) return;
      engine_->make_room(assumptions);
      const ticks limit = meter.after(budget);
      engine_->search.grow();
      engine_->search.assume(assumptions);
      engine_->answer = engine_->search.run(limit);
    });
  } catch (const stopped&) {
    return verdict::unknown;
  }
  meter.report();
  return engine_->answer;
}

model deducing_search::values() const {
  BJ_REQUIRE(engine_->answer == verdict::satisfiable);
  return engine_->search.values();
}

std::vector<quanton> deducing_search::failed() const {
  BJ_REQUIRE(engine_->answer == verdict::unsatisfiable);
  return engine_->search.failed();
}

std::optional<refutation> deducing_search::refuted(std::size_t largest_core) const {
  return refuted(largest_core, engine_->guard);
}

std::optional<refutation> deducing_search::refuted(std::size_t largest_core,
                                                   watchdog& guard) const {
  const brain& state = engine_->state;
  if (!state.refuted() || !state.past.kept()) return std::nullopt;
  joint_history record{{&state.past}, {{0, 0}}, state.empty_clause(), state.num_vars()};
  if (const std::optional<clause_sharer>& sharer = engine_->search.sharing()) {
    const clause_exchange& exchange = sharer->exchange();
    record.pasts.resize(exchange.size());
    for (std::uint32_t thread = 0; thread < exchange.size(); ++thread) {
      record.pasts[thread] = exchange.past_of(thread);
    }
    record.stretches = exchange.stretches_for(sharer->thread());
  }
  return replay(record, largest_core, guard);
}

const deducing_counters& deducing_search::counters() const { return engine_->state.counters; }

}  // namespace bj
