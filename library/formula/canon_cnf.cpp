#include "library/formula/canon_cnf.h"

#include <algorithm>

#include "library/formula/encoding.h"
#include "library/formula/occurrences.h"

namespace bj {
namespace {

cnf with_sorted_literals(const cnf& formula, const substitution& renaming, variable num_vars,
                         watchdog& guard) {
  cnf renamed(num_vars);
  renamed.reserve(formula.size(), formula.num_literals());
  std::vector<quanton> literals;
  each_clause(formula, guard, [&](clause_index, clause_view clause) {
    if (clause.size() == 2) {
      const quanton one = image(renaming, clause[0]);
      const quanton other = image(renaming, clause[1]);
      if (one.var() != other.var()) {
        renamed.push(quanton::from_code(std::min(one.code(), other.code())));
        renamed.push(quanton::from_code(std::max(one.code(), other.code())));
        renamed.close();
        return;
      }
    }
    literals.clear();
    for (const quanton literal : clause) literals.push_back(image(renaming, literal));
    if (tidy_up(literals)) renamed.add(literals);
    guard.poll(2 * clause.size());
  });
  return renamed;
}

/// Orders clauses by their literal at `position`, those too short to have one first.
std::size_t rank_at(clause_view clause, std::size_t position) {
  return position < clause.size() ? std::size_t{clause[position].code()} + 1 : 0;
}

/// Two counting passes order the clauses by their first two literals, which settles all binary
/// clauses. Comparisons do the rest.
std::vector<clause_index> dictionary_order(const cnf& formula, watchdog& guard) {
  const std::size_t ranks = formula.num_codes() + 1;
  const flat_lists<clause_index> by_second(ranks, [&](const auto& add) {
    each_clause(formula, guard,
                [&](clause_index index, clause_view clause) { add(rank_at(clause, 1), index); });
  });
  const flat_lists<clause_index> by_first(ranks, [&](const auto& add) {
    for (std::size_t rank = 0; rank < ranks; ++rank) {
      for (const clause_index index : by_second[rank]) add(rank_at(formula[index], 0), index);
      guard.poll(by_second[rank].size());
    }
  });
  std::vector<clause_index> order(by_first.items().begin(), by_first.items().end());
  for (auto run = order.begin(); run != order.end();) {
    const clause_view head = formula[*run];
    const auto end = std::find_if(run + 1, order.end(), [&](clause_index index) {
      return rank_at(formula[index], 1) != rank_at(head, 1) ||
             rank_at(formula[index], 0) != rank_at(head, 0);
    });
    if (end - run > 1) {
      std::sort(run, end, [&](clause_index one, clause_index other) {
        guard.poll(2);
        return std::lexicographical_compare(formula[one].begin(), formula[one].end(),
                                            formula[other].begin(), formula[other].end());
      });
    }
    guard.poll(1);
    run = end;
  }
  return order;
}

}  // namespace

cnf sorted_form(const cnf& formula, const substitution& renaming, variable num_vars,
                watchdog& guard) {
  const cnf renamed = with_sorted_literals(formula, renaming, num_vars, guard);
  cnf sorted(num_vars);
  sorted.reserve(renamed.size(), renamed.num_literals());
  clause_view last;
  for (const clause_index index : dictionary_order(renamed, guard)) {
    const clause_view clause = renamed[index];
    if (sorted.empty() || !std::equal(clause.begin(), clause.end(), last.begin(), last.end())) {
      sorted.add(clause);
    }
    last = clause;
    guard.poll(1);
  }
  return sorted;
}

canon_cnf make_canon_cnf(const cnf& formula, substitution to_source, watchdog& guard) {
  canon_cnf form;
  form.clauses = sorted_form(formula, inverse(to_source, formula.num_vars()),
                             static_cast<variable>(to_source.size()), guard);
  form.name = sha256(encode(form.clauses));
  form.to_source = std::move(to_source);
  guard.poll(form.clauses.num_literals());
  return form;
}

}  // namespace bj
