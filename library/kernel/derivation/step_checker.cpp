// The rule that every JSON proof rests on. Suppose a model of the formula and the earlier steps
// makes a use's clause false. Each clause of the lemma, substituted, follows by unit propagation
// from just that, so the model read through the substitution would satisfy the lemma. The lemma
// has no model, so the use's clause holds.

#include "library/kernel/derivation/step_checker.h"

#include <algorithm>
#include <array>
#include <optional>

#include "library/kernel/derivation/clause_lookup.h"
#include "library/kernel/derivation/expiry_queue.h"
#include "library/kernel/derivation/numbering.h"
#include "library/kernel/derivation/proof_fault.h"
#include "library/kernel/derivation/propagator.h"
#include "library/kernel/derivation/sum_checker.h"

namespace bj::proofs {
namespace {

variable with_defined(variable num_vars, const arithmetic& counting) {
  for (const arithmetic::definition& each : counting.definitions) {
    num_vars = std::max(num_vars, each.var + 1);
  }
  return num_vars;
}

class step_checker {
 public:
  step_checker(const claim& goal, const use_table& table, std::span<const claim> lemmas,
               watchdog& guard)
      : goal_(goal),
        table_(table),
        lemmas_(lemmas),
        truth_(with_defined(goal.num_vars, table.counting), false),
        known_(truth_.var() + 1, goal.groups, guard),
        follower_(table, goal.num_vars, guard),
        guard_(guard) {
    known_.add(std::array{truth_});
    for (const clause_view clause : goal.clauses) known_.add(clause);
    if (!table.uses.empty()) stated_.emplace(goal.clauses, goal.groups, guard);
    if (table.counting.empty()) return;
    adding_.emplace(
        table.counting, truth_.var(),
        std::initializer_list<clause_view>{goal.clauses.literals(), goal.groups.literals()}, guard);
  }

  /// Steps come in order. Throws proof_fault.
  void take(clause_index position, clause_view clause) {
    const propagator::checkpoint saved = known_.save();
    const bool is_use = next_use_ < table_.uses.size() && table_.uses[next_use_].step == position;
    const bool is_sum = !is_use && next_sum_ < sums().size() && sums()[next_sum_].step == position;
    if (!is_sum) known_.deny(clause);
    if (is_use) {
      check_use(table_.uses[next_use_++]);
    } else if (is_sum) {
      check_sum(clause, sums()[next_sum_++]);
    } else if (!known_.conflict()) {
      throw proof_fault("the clause " + quote(clause, goal_.names) +
                        " does not follow by unit propagation");
    }
    known_.restore(saved);
    handles_.push_back(known_.add(clause));
  }
  void forget(clause_index position) { known_.remove(handles_[position]); }

 private:
  const std::vector<arithmetic::sum>& sums() const { return table_.counting.sums; }

  void check_sum(clause_view clause, const arithmetic::sum& step) {
    // Propagating may go far, and mostly the facts are just the clause's negation.
    denied_.assign(clause);
    const auto is_plain = [&](const term& fact) {
      return denied_.has(~fact.literal) || known_.is_true(fact.literal);
    };
    if (std::ranges::all_of(step.facts, is_plain)) return adding_.value().check(step);
    known_.deny(clause);
    for (const term& fact : step.facts) {
      if (known_.conflict() || known_.is_true(fact.literal)) continue;
      throw proof_fault("the fact " + quote({&fact.literal, 1}, goal_.names) +
                        " is not true by unit propagation");
    }
    adding_.value().check(step);
  }

  /// The use's choices are assumed.
  void check_use(const use_table::use& use) {
    if (use.lemma >= lemmas_.size()) {
      throw proof_fault("lemma " + std::to_string(use.lemma) + " is not an earlier lemma");
    }
    const claim& used = lemmas_[use.lemma];
    substitution map = follower_.follow(base_of(use, used), use);
    for (quanton& literal : map) {
      if (literal.constant()) literal = truth_ ^ literal.negative();
    }
    const auto fault = [&](const char* kind, clause_view literals) {
      return proof_fault(std::string("the ") + kind + ' ' + quote(literals, used.names) +
                         " of lemma " + std::to_string(use.lemma) +
                         " does not follow under the substitution");
    };
    for (const clause_view clause : used.clauses) {
      if (!clause_follows(substitute(clause, map))) throw fault("clause", clause);
    }
    for (const clause_view group : used.groups) {
      if (!group_follows(substitute(group, map))) throw fault("group", group);
    }
  }

  /// The use's first substitution. Any value would be sound for a variable that it leaves out.
  substitution base_of(const use_table::use& use, const claim& used) {
    if (use.base >= table_.substitutions.size()) {
      throw proof_fault("there is no substitution " + std::to_string(use.base));
    }
    const substitution& written = table_.substitutions[use.base];
    guard_.poll(used.num_vars);
    substitution map(used.num_vars, quanton::falsity());
    for (variable var = 0; var < used.num_vars; ++var) {
      const std::size_t entry = used.names.empty() ? var : used.names[var] - 1;
      if (entry < written.size()) map[var] = written[entry];
    }
    return map;
  }

  /// Leaves out false literals, which count in neither a clause nor a group.
  clause_view substitute(clause_view literals, const substitution& map) {
    guard_.poll(1 + literals.size());
    images_.clear();
    for (const quanton literal : literals) {
      const quanton mapped = image(map, literal);
      if (!known_.is_false(mapped)) images_.push_back(mapped);
    }
    return images_;
  }

  bool clause_follows(clause_view clause) {
    return stated_->has_clause(clause) || known_.implies(clause);
  }

  bool group_follows(clause_view group) {
    if (stated_->has_group(group)) return true;
    bool follows = true;
    for (std::size_t first = 0; follows && first + 1 < group.size(); ++first) {
      const propagator::checkpoint saved = known_.save();
      known_.deny(std::array{~group[first]});
      guard_.poll(group.size());
      for (const quanton second : group.subspan(first + 1)) {
        follows = follows && (known_.is_false(second) || known_.implies(std::array{~second}));
      }
      known_.restore(saved);
    }
    return follows;
  }

  const claim& goal_;
  const use_table& table_;
  std::span<const claim> lemmas_;
  /// A variable that is always true, so that constants need no cases of their own.
  quanton truth_;
  propagator known_;
  std::optional<clause_lookup> stated_;
  chain_follower follower_;
  std::vector<propagator::handle> handles_;
  std::optional<sum_checker> adding_;
  literal_set denied_;
  std::size_t next_use_ = 0;
  std::size_t next_sum_ = 0;
  std::vector<quanton> images_;
  watchdog& guard_;
};

}  // namespace

void check_steps(const std::string& where, const claim& goal, const cnf& steps,
                 std::span<const clause_index> last_needed, const use_table& table,
                 std::span<const claim> lemmas, watchdog& guard) {
  std::optional<clause_index> current;
  try {
    const expiry_queue expiry(last_needed, steps.size());
    step_checker checker(goal, table, lemmas, guard);
    for (current = 0; *current < steps.size(); ++*current) {
      checker.take(*current, steps[*current]);
      expiry.after(*current, [&](clause_index step) { checker.forget(step); });
    }
  } catch (const proof_fault& fault) {
    const std::string step = current ? ", step " + std::to_string(*current) : "";
    throw proof_fault(where + step + ": " + fault.what());
  }
  if (steps.empty() || !steps[steps.size() - 1].empty()) {
    throw proof_fault(where + ": the steps do not end in the empty clause");
  }
}

}  // namespace bj::proofs
