#include "library/circuit/recovery/survey.h"

#include <algorithm>
#include <array>

#include "library/circuit/recovery/definition_finder.h"
#include "library/formula/occurrences.h"
#include "library/formula/random.h"

namespace bj::circuits {
namespace {

constexpr std::size_t sample_size = 48;
/// A variable with more clauses counts as undefined.
constexpr std::size_t most_sampled_clauses = 64;
constexpr std::size_t least_percent_in_circuit = 20;
constexpr std::size_t least_gates_among_parities = 2;
constexpr std::size_t least_percent_in_doubt = 10;

/// The clauses of some variables, in the order of those.
std::vector<std::vector<clause_index>> clauses_of(std::span<const variable> vars,
                                                  const cnf& formula, watchdog& guard) {
  std::vector<std::uint8_t> places(formula.num_vars());
  for (std::size_t at = 0; at < vars.size(); ++at)
    places[vars[at]] = static_cast<std::uint8_t>(at + 1);
  std::vector<std::vector<clause_index>> lists(vars.size());
  each_clause(formula, guard, [&](clause_index index, clause_view clause) {
    for (const quanton literal : clause) {
      const std::uint8_t place = places[literal.var()];
      if (place != 0 && lists[place - 1].size() <= most_sampled_clauses)
        lists[place - 1].push_back(index);
    }
  });
  for (std::size_t at = 0; at < vars.size(); ++at) {
    if (places[vars[at]] != at + 1) lists[at] = lists[places[vars[at]] - 1];
  }
  return lists;
}

bool is_parity(const cnf& formula, std::span<const clause_index> definition) {
  const clause_view first = formula[definition[0]];
  const auto is_odd = [](clause_view clause) {
    return std::ranges::count_if(clause, &quanton::negative) % 2 == 1;
  };
  return std::ranges::all_of(definition, [&](clause_index at) {
    return is_odd(formula[at]) == is_odd(first) &&
           std::ranges::is_permutation(formula[at], first, {}, &quanton::var, &quanton::var);
  });
}

}  // namespace

likeness survey(const cnf& formula, watchdog& guard) {
  if (formula.num_vars() == 0) return likeness::none;
  random_source random(0);
  std::vector<variable> sample(sample_size);
  for (variable& var : sample) var = random.below(formula.num_vars());

  // For each that is defined by other than a parity, an input and the longest clause.
  std::vector<variable> inputs;
  std::vector<clause_index> longest;
  std::size_t num_defined = 0;
  definition_finder finder(formula, 0, guard);
  const auto size_of = [&](clause_index at) { return formula[at].size(); };
  const auto lists = clauses_of(sample, formula, guard);
  for (std::size_t at = 0; at < sample_size; ++at) {
    if (lists[at].size() > most_sampled_clauses) continue;
    bool defined = false;
    const std::size_t known = inputs.size();
    finder.find(sample[at], lists[at], [&](std::span<const clause_index> clauses) {
      defined = true;
      if (is_parity(formula, clauses) || inputs.size() > known) return;
      const clause_index most = std::ranges::max(clauses, {}, size_of);
      inputs.push_back(formula[most][formula[most][0].var() == sample[at] ? 1 : 0].var());
      longest.push_back(most);
    });
    num_defined += defined ? 1 : 0;
  }
  if (100 * num_defined < least_percent_in_doubt * sample_size) return likeness::none;

  // A gate is the only one to have its longest clause.
  std::size_t num_gates = 0;
  const auto of_inputs = clauses_of(inputs, formula, guard);
  for (std::size_t at = 0; at < inputs.size(); ++at) {
    const clause_view clause = formula[longest[at]];
    const auto is_in_clause = [&](quanton literal) {
      return std::ranges::find(clause, ~literal) != clause.end();
    };
    const auto excludes_another = [&](clause_index other) {
      return size_of(other) == 2 && std::ranges::all_of(formula[other], is_in_clause);
    };
    guard.poll(of_inputs[at].size() * (1 + clause.size() / 4));
    // In an AND, one binary clause ties each input to the output.
    const bool crowded = of_inputs[at].size() > most_sampled_clauses && clause.size() > 5;
    num_gates += !crowded && std::ranges::count_if(of_inputs[at], excludes_another) < 2 ? 1 : 0;
  }
  const bool is_circuit =
      100 * num_gates >= least_percent_in_circuit * sample_size ||
      (2 * num_defined >= sample_size && num_gates >= least_gates_among_parities);
  return is_circuit ? likeness::circuit : likeness::doubtful;
}

}  // namespace bj::circuits
