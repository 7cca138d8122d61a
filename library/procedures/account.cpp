#include "library/procedures/account.h"

namespace bj {
namespace {

using std::to_string;

std::string word_for(verdict answer) {
  return answer == verdict::satisfiable ? "satisfiable" : "unsatisfiable";
}

std::string in_braces(clause_view set, const instance& problem) {
  std::string text = "{";
  for (const quanton literal : set) {
    if (text.size() > 1) text += ' ';
    text += to_string(problem.user_literal(literal));
  }
  return text + "}";
}

void add_conclusion(std::vector<std::string>& lines, const procedure_result& result,
                    const std::string& procedure, const std::string& completion) {
  if (result.claim == verdict::unknown) {
    lines.push_back(procedure + " was stopped before it made a claim");
    return;
  }
  lines.push_back(procedure + " alone claims: " + word_for(result.claim));
  if (result.decided_by == decider::nobody) {
    lines.emplace_back("stopped before that claim was confirmed");
  } else if (result.decided_by == decider::procedure) {
    lines.push_back("decided by " + procedure);
  } else {
    lines.push_back("decided by " + completion + ": the claim was " +
                    (result.claim_was_wrong() ? "wrong" : "right"));
  }
}

}  // namespace

std::vector<std::string> account_of(const cover_result& result, const instance& problem) {
  std::vector<std::string> lines;
  lines.reserve(result.rounds.size());
  for (const cover_round& round : result.rounds) {
    lines.push_back("round " + to_string(round.number) + ": " + to_string(round.sets) +
                    " sets of size " + to_string(round.set_size) + ", covers " +
                    to_string(round.covers) + ", best weight " + to_string(round.best_weight) +
                    " of " + to_string(problem.clauses.size()) + " at " +
                    in_braces(round.best_set, problem));
  }
  add_conclusion(lines, result, "procedure A", "the exact cover search");
  return lines;
}

std::vector<std::string> account_of(const triples_result& result) {
  std::vector<std::string> lines;
  if (result.possible_clauses > 0) {
    lines.push_back("exact 3-SAT form: " + to_string(result.variables) + " variables, " +
                    to_string(result.active_at_start) + " of " +
                    to_string(result.possible_clauses) + " possible clauses active");
  }
  if (result.claim != verdict::unknown) {
    lines.push_back("fixed point: " + to_string(result.active_at_end) + " active");
  }
  if (result.claim == verdict::satisfiable) {
    lines.push_back("derived clauses for the brain: " + to_string(result.derived_clauses));
  }
  add_conclusion(lines, result, "Algorithm C", "the brain");
  return lines;
}

std::string account_of_set(std::uint32_t round, clause_view set, std::uint64_t weight,
                           const instance& problem) {
  return "round " + to_string(round) + ": set " + in_braces(set, problem) + " weight " +
         to_string(weight);
}

}  // namespace bj
