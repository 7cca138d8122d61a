// The solver's calls on a formula that grows, and those that make a refutation's reasons minimal.

#include <algorithm>
#include <cstdlib>

#include "library/search/minimal_core.h"
#include "library/solver/outputs.h"
#include "library/solver/running_call.h"

namespace bj {
namespace {

/// Ascending by variable, each once, and then 0.
std::vector<long> as_listed(std::vector<long> literals) {
  std::ranges::sort(literals, comes_before);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  literals.push_back(0);
  return literals;
}

/// Does `work`, and then `last` whatever happened.
template <class action, class last_action>
void and_in_any_case(const action& work, const last_action& last) {
  try {
    work();
  } catch (...) {
    last();
    throw;
  }
  last();
}

}  // namespace

std::unique_ptr<incremental_formula> solver::new_formula() {
  auto made = std::make_unique<incremental_formula>(guard_);
  if (root_) made->search().expect_stored_answers();
  return made;
}

incremental_formula& solver::formula() {
  if (!incremental_) incremental_ = new_formula();
  return *incremental_;
}

incremental_formula& solver::change_formula() {
  require_idle();
  return formula();
}

void solver::clear_formula() {
  require_idle();
  incremental_.reset();
  findings_.can_minimize_failed = false;
}

void solver::add_file(const std::string& path) {
  run([&](watchdog& guard) {
    const instance input = read_dimacs_file(path, settings_.reading, guard);
    for (const std::string& warning : input.warnings) tell(message_kind::warning, path + warning);
    formula().add(input);
  });
}

void solver::solve_assuming(const std::function<std::span<const long>()>& assumptions) {
  answer("<clauses>", [&](running_call& call) {
    call.time_into(&findings_.record.solve_seconds);
    search_assuming(formula(), assumptions(), call);
    findings_.can_minimize_failed = findings_.failed.has_value();
  });
}

void solver::search_assuming(incremental_formula& grown, std::span<const long> assumptions,
                             running_call& call) {
  solve_record& record = findings_.record;
  const std::vector<quanton> assumed = grown.internal(assumptions);
  record.variables = grown.num_vars();
  record.clauses = grown.clauses().size();
  record.literals = grown.clauses().num_literals();
  start_counting_conflicts();

  // The lasting search has one thread, and keeps no record. It may still find a model soon.
  const solve_options& options = record.options;
  const bool is_plain =
      !wants_models() && !options.want_trace && settings_.procedure == procedure_kind::training;
  const bool wants_reasons = options.want_core || options.want_proof || proofs_.are_wanted();
  const bool suffices = is_plain && !wants_reasons && options.threads.asked == 1 && !channel_;
  solve_result result;
  if (is_plain) {
    const lasting_search::setting with{options, open_skeleton(), record.counters};
    result =
        suffices ? grown.search().solve(assumed, with) : grown.search().try_alone(assumed, with);
  }
  if (result.answer == verdict::satisfiable) {
    if (proofs_.are_wanted()) proofs_.leave_empty(call.guard());
    findings_.assignment.emplace(grown.names(), std::move(result.values), grown.num_vars());
    record.result = outcome::satisfiable;
  } else if (result.answer == verdict::unsatisfiable && !wants_reasons) {
    findings_.failed = as_listed(grown.external(result.failed));
    record.result = outcome::unsatisfiable;
  } else if (suffices) {
    throw stopped(call.guard().reason());
  } else {
    // Each call starts that search anew, so under a conflict limit no call might ever finish it.
    if (result.answer == verdict::unsatisfiable) terms_.last_lap = 0;
    search_with_units(grown, assumptions, call);
  }
}

/// Solves the formula anew, with the assumptions as its last clauses.
void solver::search_with_units(incremental_formula& grown, std::span<const long> assumptions,
                               running_call& call) {
  solve_record& record = findings_.record;
  const bool takes_core = !assumptions.empty() && !wants_models();
  terms_.needs_core = takes_core;
  settle_options();
  and_in_any_case([&] { search_whole(grown.with_units(assumptions, call.guard()), call); },
                  [&] {
                    terms_.needs_core = false;
                    record.options.want_core =
                        settings_.search.want_core || record.options.want_trace;
                  });
  if (record.result != outcome::unsatisfiable) return;
  std::vector<long> failed;
  if (!takes_core) failed.assign(assumptions.begin(), assumptions.end());
  const clause_index first_unit = grown.clauses().size();
  for (const clause_index line : findings_.core) {
    if (line >= first_unit) failed.push_back(assumptions[line - first_unit]);
  }
  grown.search().note_failed(grown.internal(failed));
  findings_.failed = as_listed(std::move(failed));
}

void solver::answer_query(incremental_formula& grown, const incremental_query& asked,
                          running_call& call) {
  solve_record& record = findings_.record;
  findings_.assignment.reset();
  findings_.failed.reset();
  record.fault = {};
  record.result = outcome::unknown;
  call.time_into(&record.solve_seconds);
  grown.add(asked.clauses);
  std::vector<long> assumptions;
  for (const quanton literal : asked.assumptions) assumptions.push_back(literal.dimacs());
  try {
    search_assuming(grown, assumptions, call);
  } catch (const stopped& limit) {
    // That limit is on each query by itself.
    if (limit.reason != stop_reason::conflicts) throw;
    record.fault = current_failure({});
  }
  terms_.last_lap = 0;
  if (call.guard().reason() == stop_reason::conflicts) call.guard().rearm();
  call.time_into(&record.load_seconds);
  if (answer_listener_()) throw stopped(stop_reason::interrupt);
}

/// Its laps and its time count as the last solve's.
void solver::minimize(const std::function<void(const lasting_search::setting&)>& work) {
  solve_record& record = findings_.record;
  running_call call(*this);
  call.time_into(&record.solve_seconds);
  terms_.last_lap = last_lap_from_now();
  solve_options options = settings_.search;
  options.want_core = options.want_proof = options.want_trace = false;
  options.conflict_limit = terms_.last_lap;
  options.deducing.may_spill = root_.has_value();
  and_in_any_case(
      [&] {
        work({options, open_skeleton(), record.counters});
      },
      [this] { flush_skeleton(); });
}

void solver::minimize_failed() {
  require_idle();
  if (!findings_.can_minimize_failed) {
    throw call_error(error_code::wrong_state,
                     "there are no failed assumptions: that takes an unsatisfiable answer on the "
                     "added clauses");
  }
  std::vector<long>& listed = findings_.failed.value();
  incremental_formula& grown = formula();
  std::vector<quanton> failed = grown.internal({listed.begin(), listed.end() - 1});
  minimize([&](const lasting_search::setting& with) {
    and_in_any_case([&] { bj::minimize_failed(failed, grown.search(), with); },
                    [&] { listed = as_listed(grown.external(failed)); });
  });
}

void solver::minimize_core() {
  require_idle();
  const instance& input = findings_.input;
  std::vector<clause_range> core;
  for (const clause_index line : core_of(findings_)) core.push_back(input.clauses_of(line));
  const auto keep = [&] {
    findings_.core.resize(core.size());
    for (std::size_t at = 0; at < core.size(); ++at)
      findings_.core[at] = input.line_of(core[at].first);
  };
  minimize([&](const lasting_search::setting& with) {
    and_in_any_case([&] { bj::minimize_core(core, input.clauses, guard_, with); }, keep);
  });
}

}  // namespace bj
