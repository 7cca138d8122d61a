#include "library/upkeep/lemma_judge.h"

#include <chrono>
#include <utility>

#include "library/kernel/lemma_maker.h"
#include "library/search/solve_instance.h"

namespace bj {
namespace {

/// Checking takes memory for each variable, used or not. A claim may have this many more variables
/// than literals, which lets a small core keep the numbering of a large formula.
constexpr std::size_t most_idle_variables = std::size_t{1} << 22;

verdict solve_within(const cnf& formula, skeleton& store, double seconds, watchdog& guard) {
  const auto start = std::chrono::steady_clock::now();
  watchdog::child limit(guard, [&] {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    return elapsed.count() >= seconds;
  });
  solve_options options;
  options.training.train_smallest = true;
  options.training.aligned_finder = options.circuit.wire_lemmas = false;
  options.deducing.may_spill = true;
  solve_counters counters;
  const verdict answer = solve_instance(formula, options, store, limit, counters).answer;
  if (answer != verdict::unsatisfiable) limit.rethrow();
  return answer;
}

std::optional<std::string> fault_in(verdict answer) {
  if (answer == verdict::unsatisfiable) return std::nullopt;
  return answer == verdict::satisfiable ? "is satisfiable" : "was not refuted in the time allowed";
}

}  // namespace

std::optional<std::string> fault_in_solving(const cnf& formula, skeleton& store, double seconds,
                                            watchdog& guard) {
  return fault_in(solve_within(formula, store, seconds, guard));
}

lemma_judge::lemma_judge(lemma_finder fetch, double seconds_per_lemma, watchdog& guard)
    : fetch_(std::move(fetch)), seconds_per_lemma_(seconds_per_lemma), guard_(guard) {}

/// The solve has left a lemma that refutes the claim, unless propagation alone does.
lemma_ref lemma_judge::remake_after_solving(const lemma_statement& claim) {
  const solve_options options;
  solve_counters counters;
  worker looking(claim.clauses, options, scratch_, guard_, counters);
  const engine::report found = looking.keeper().recall();
  const case_split reason{.last = found.refuted ? found.refuted->use : proposal()};
  const lemma_ref checked = lemma_maker::by_cases(claim, reason, guard_);
  return checked ? checked : lemma_maker::unchecked(claim);
}

lemma_judge::ruling lemma_judge::judge(const lemma_dossier& dossier, const lemma* held) {
  const lemma& claim = *dossier.proved;
  if (claim.clauses.num_vars() > claim.clauses.num_literals() + most_idle_variables) {
    return {"has too many variables that do not occur in it"};
  }
  const lemma_finder accepted = [&](const digest& name) {
    return accepted_.contains(name) ? fetch_(name) : nullptr;
  };
  ruling result;
  if (dossier.steps) {
    result.remade = lemma_maker::by_derivation(claim, *dossier.steps, accepted, guard_);
  }
  result.derivation_holds = result.remade != nullptr;
  if (!result.derivation_holds && (held == nullptr || !held->checked())) {
    const verdict answer = solve_within(claim.clauses, scratch_, seconds_per_lemma_, guard_);
    if (answer == verdict::unsatisfiable) result.remade = remake_after_solving(claim);
    // One that is held already only keeps its mark if time runs out.
    if (held == nullptr || answer == verdict::satisfiable) result.fault = fault_in(answer);
  }
  if (!result.fault) accepted_.insert(claim.name);
  return result;
}

}  // namespace bj
