#include "library/procedures/triple_proof.h"

#include <algorithm>
#include <utility>

#include "library/formula/occurrences.h"

namespace bj {
namespace {

/// Six literal codes and a size must fit in a key of 64 bits.
constexpr unsigned code_bits = 10;

}  // namespace

triple_proof::triple_proof(const exact_form& form, const algorithm_c& table, watchdog& guard)
    : form_(form), table_(table), guard_(guard) {
  BJ_REQUIRE(form.clauses.num_codes() <= 1U << code_bits);
  each_clause(form.clauses, guard, [&](clause_index index, clause_view clause) {
    origins_.emplace(algorithm_c::position_of(short_clause(clause)), form.origins[index]);
  });
}

void triple_proof::derive(const short_clause& goal) {
  stack_.push_back({goal});
  std::copy(goal.view().begin(), goal.view().end(), stack_.back().stand_ins.begin());
  while (!stack_.empty()) {
    reading node = stack_.back();
    stack_.pop_back();
    guard_.poll(20 + 2 * literals_.size());
    if (!node.opened && !seen_.insert(key_of(node)).second) continue;
    if (!spell_out(node)) continue;
    if (node.opened) {
      append(literals_);
    } else if (node.clause.size() == short_clause::full && !table_.active_at_start(node.clause)) {
      // The source's clause is this one, or a subset of it, so it needs no step.
      const clause_index origin = origins_.at(algorithm_c::position_of(node.clause));
      BJ_REQUIRE(origin != exact_form::no_origin);
      cite(origin);
    } else {
      node.opened = true;
      stack_.push_back(node);
      push_premises(node);
    }
  }
}

void triple_proof::append(clause_view step) {
  if (!refuted_) found_.steps.add(step);
  refuted_ |= step.empty();
}

refutation_evidence triple_proof::finish() {
  BJ_REQUIRE(refuted_);
  std::vector<clause_index>& core = found_.core;
  std::sort(core.begin(), core.end());
  core.erase(std::unique(core.begin(), core.end()), core.end());
  return std::move(found_);
}

std::uint64_t triple_proof::key_of(const reading& node) {
  std::uint64_t key = node.clause.size();
  for (std::size_t position = 0; position < node.clause.size(); ++position) {
    key = key << code_bits | node.clause[position].code();
    key = key << code_bits | node.stand_ins[position].code();
  }
  return key;
}

/// Leaves the clause in `literals_`, in the source's variables. False for a tautology.
bool triple_proof::spell_out(const reading& node) {
  literals_.clear();
  for (std::size_t position = 0; position < node.clause.size(); ++position) {
    const quanton literal = node.stand_ins[position];
    const clause_view meaning =
        form_.added(literal.var()) ? form_.meaning(literal.var()) : clause_view(&literal, 1);
    literals_.insert(literals_.end(), meaning.begin(), meaning.end());
  }
  return tidy(literals_);
}

void triple_proof::push_premises(const reading& node) {
  const short_clause& clause = node.clause;
  // A shorter clause comes from its two paddings with one more variable.
  const algorithm_c::reason why =
      clause.size() == short_clause::full
          ? table_.reason_for(clause)
          : algorithm_c::reason{clause.first_missing(table_.emptied().value_or(lowest_triple)),
                                {clause, clause}};
  const quanton pivot(why.pivot, false);
  push(why.sides[0], node, pivot, pivot);
  if (!form_.added(why.pivot)) {
    push(why.sides[1], node, ~pivot, ~pivot);
    return;
  }
  for (const quanton literal : form_.meaning(why.pivot)) push(why.sides[1], node, ~pivot, ~literal);
}

/// `side` is a part of the parent's clause, and keeps its stand-ins.
void triple_proof::push(const short_clause& side, const reading& parent, quanton pivot,
                        quanton stand_in) {
  reading premise{side.with(pivot)};
  const clause_view above = parent.clause.view();
  for (std::size_t position = 0; position < premise.clause.size(); ++position) {
    const auto same = std::find(above.begin(), above.end(), premise.clause[position]);
    premise.stand_ins[position] =
        same == above.end() ? stand_in : parent.stand_ins[same - above.begin()];
  }
  stack_.push_back(premise);
}

}  // namespace bj
