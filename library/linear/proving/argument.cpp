#include "library/linear/proving/argument.h"

#include <algorithm>

#include "library/formula/canon_cnf.h"

namespace bj::linear {
namespace {

template <class renaming>
void rename_terms(std::vector<term>& terms, const renaming& rename) {
  for (term& each : terms) each.literal = rename(each.literal);
}

/// Appends the steps and the arithmetic of `more`, renamed. Its lasting steps stay so.
template <class renaming>
void append_renamed(derivation& to, const derivation& more, const renaming& rename) {
  const clause_index first_step = to.steps.size();
  const auto first_expression = static_cast<std::uint32_t>(to.counting.expressions.size());
  for (clause_index step = 0; step < more.steps.size(); ++step) {
    for (const quanton literal : more.steps[step]) to.steps.push(rename(literal));
    to.steps.close();
    const clause_index last = more.last_needed.empty() ? fragment::lasting : more.last_needed[step];
    to.last_needed.push_back(last == fragment::lasting ? last : first_step + last);
  }
  for (const expression& terms : more.counting.expressions) {
    rename_terms(to.counting.expressions.emplace_back(terms), rename);
  }
  for (arithmetic::definition each : more.counting.definitions) {
    each.var = rename(quanton(each.var, false)).var();
    each.expression += first_expression;
    to.counting.definitions.push_back(each);
  }
  for (const arithmetic::sum& each : more.counting.sums) {
    arithmetic::sum& added = to.counting.sums.emplace_back(each);
    added.step += first_step;
    rename_terms(added.facts, rename);
  }
}

}  // namespace

quanton argument::add_row(const row& proved, const fragment& proof) {
  const excerpt& support = proved.support;
  guard_.poll(support.clauses.num_literals() + proof.steps.steps.num_literals() +
              proof.steps.counting.num_terms() + 10 * proof.steps.counting.sums.size());
  const auto first_own = static_cast<variable>(first_defined_ + steps_.counting.definitions.size());
  const auto rename = [&](quanton literal) {
    if (literal.var() < proof.num_vars) return image(support.names, literal);
    return quanton(first_own + literal.var() - proof.num_vars, literal.negative());
  };
  for (const clause_view clause : support.clauses) add_renamed(premises_, clause, support.names);
  const clause_index first = steps_.steps.size();
  append_renamed(steps_, proof.steps, rename);
  // Only the root, which is the last, is needed after them.
  const clause_index root = steps_.steps.size() - 1;
  for (clause_index step = first; step < root; ++step) {
    steps_.last_needed[step] = std::min(steps_.last_needed[step], root);
  }
  for (const term& each : steps_.counting.expressions.back()) {
    (proved.written == row::form::encoded ? counted_first_ : counted_later_)
        .push_back(each.literal);
  }
  return rename(proof.root);
}

quanton argument::define_parity(clause_view literals, std::uint32_t count) {
  arithmetic& counting = steps_.counting;
  const auto var = static_cast<variable>(first_defined_ + counting.definitions.size());
  counting.definitions.push_back({var, counting.add_expression(literals), count, true});
  return {var, false};
}

void argument::add_sum(clause_view clause, std::uint32_t modulus, std::vector<term> facts) {
  steps_.counting.sums.push_back({steps_.steps.size(), modulus, std::move(facts)});
  steps_.steps.add(clause);
  steps_.last_needed.push_back(fragment::lasting);
}

void argument::add_step(clause_view clause, const proposal& reason) {
  if (reason.used) {
    const auto map = static_cast<std::uint32_t>(steps_.maps.size());
    steps_.uses.push_back({steps_.steps.size(), reason.used->name, {map}});
    steps_.maps.push_back(reason.map);
  }
  steps_.steps.add(clause);
  steps_.last_needed.push_back(fragment::lasting);
}

void argument::add_steps(const derivation& more, const substitution& names) {
  append_renamed(steps_, more, [&](quanton literal) { return image(names, literal); });
}

argument::finished argument::finish() {
  substitution inward(first_defined_, quanton::falsity());
  finished made;
  substitution& names = made.stated.names;
  const auto number = [&](quanton literal) {
    if (literal.var() >= first_defined_ || !inward[literal.var()].constant()) return;
    inward[literal.var()] = {static_cast<variable>(names.size()), false};
    names.emplace_back(literal.var(), false);
  };
  std::ranges::for_each(counted_first_, number);
  std::ranges::for_each(counted_later_, number);
  std::ranges::for_each(premises_.literals(), number);
  std::ranges::for_each(steps_.steps.literals(), number);
  for (const substitution& map : steps_.maps) std::ranges::for_each(map, number);
  for (const expression& terms : steps_.counting.expressions)
    std::ranges::for_each(terms, number, &term::literal);
  const auto num_vars = static_cast<variable>(names.size());
  guard_.poll(first_defined_ / 4 + 2 * steps_.steps.num_literals() + steps_.counting.num_terms());
  made.stated.clauses = sorted_form(premises_, inward, num_vars, guard_);
  append_renamed(made.steps, steps_, [&](quanton literal) {
    if (literal.var() < first_defined_) return image(inward, literal);
    return quanton(num_vars + literal.var() - first_defined_, literal.negative());
  });
  for (clause_index& last : made.steps.last_needed)
    last = std::min(last, made.steps.steps.size() - 1);
  made.steps.uses = steps_.uses;
  for (const substitution& map : steps_.maps) made.steps.maps.push_back(compose(map, inward));
  return made;
}

}  // namespace bj::linear
