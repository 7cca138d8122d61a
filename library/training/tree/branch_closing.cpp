// The way back up in a branch_search: turning refuted nodes into lemmas, and passing models on.

#include <algorithm>

#include "library/formula/assertion.h"
#include "library/kernel/model_check.h"
#include "library/training/tree/branch_search.h"

namespace bj {
namespace {

/// Each symmetric branch earns what the first one took, up to this many of them.
constexpr std::size_t most_rewarded_branches = 8;

}  // namespace

/// Takes in that the top node's open branch is refuted, by a use in that node's numbering, and
/// finishes the nodes that this settles. If the use needs no choice, it refutes the whole node. If
/// the branch was the first choice, that choice's orbit is ruled out and the remainder opens. If it
/// was the remainder, the two are joined into the node's lemma.
void branch_search::deliver(checked_use closed) {
  descending_ = false;
  for (std::optional<checked_use> next = std::move(closed); next;) {
    node& top = stack_.back();
    if (stack_.size() == 1) {
      result_ = std::move(*next);
      state_ = state::refuted;
      return;
    }
    if (next->needs.choices.empty()) {
      next = pass_up(std::move(next->use));
    } else if (top.first_choice) {
      const refuted_orbit& refuted = top.refuted.emplace(close_orbit(
          std::move(*next), std::move(*top.first_choice), top.form.clauses.num_vars(), checker()));
      top.first_choice.reset();
      std::vector<quanton> units = refuted.choices.members();
      if (context_.tracing() && units.size() > 1) {
        context_.trace({.what = trace_event::kind::symmetry,
                        .branch = top.branch,
                        .literals = traced(clause_view(units).subspan(1))});
      }
      // In the order of the formula, not that in which random symmetries happened to reach them.
      std::sort(units.begin(), units.end());
      for (quanton& unit : units) unit = ~unit;
      next = open_remainder(std::move(units), nullptr);
      if (!next) offer_to_brain(refuted);
    } else {
      const refuted_orbit* branches = top.refuted ? &*top.refuted : nullptr;
      node_refutation joined =
          join_branches(top.form.clauses, branches, *next, checker(), context_.guard);
      if (branches != nullptr && joined.symmetric_branches > 0) {
        const lemma& used = *branches->first.use.used;
        context_.counters.symmetric_branches += joined.symmetric_branches;
        context_.note_skipped(used, joined.symmetric_branches);
        context_.earn(used.work * std::min(joined.symmetric_branches, most_rewarded_branches));
      }
      next = conclude(std::move(joined));
    }
  }
}

/// If no choice is open above the top node, what it has refuted is false in the whole formula.
void branch_search::offer_to_brain(const refuted_orbit& refuted) {
  const auto is_open = [](const node& each) { return each.first_choice.has_value(); };
  if (!context_.options.hand_over || proving_crowd() || std::ranges::any_of(stack_, is_open))
    return;
  substitution to_formula = stack_.back().form.to_source;
  std::vector<quanton> units;
  for (std::size_t above = stack_.size() - 2; above > 0; --above) {
    const node& parent = stack_[above];
    units.insert(units.end(), parent.choices.begin(), parent.choices.end());
    units = compose(std::move(units), parent.form.to_source);
    to_formula = compose(std::move(to_formula), parent.form.to_source);
  }
  context_.for_brain.add(
      {refuted.first.use, refuted.choices, std::move(to_formula), std::move(units)});
}

/// Stores the top node's tauto, and hands it to the parent.
std::optional<checked_use> branch_search::conclude(node_refutation refuted) {
  node& top = stack_.back();
  checker_.reset();
  const variable num_vars = top.form.clauses.num_vars();
  const lemma_ref saved =
      save_tauto(top.form, std::move(refuted), work() - top.work_before, context_.lemmas);
  if (!saved) {
    state_ = state::abandoned;
    return std::nullopt;
  }
  context_.trace_lemma({.what = trace_event::kind::saved, .branch = top.place}, *saved,
                       top.to_formula);
  return pass_up({saved, identity(num_vars)});
}

/// Ends the top node with a use that refutes all of it, and checks that use in the parent.
std::optional<checked_use> branch_search::pass_up(proposal use) {
  node& top = stack_.back();
  BJ_REQUIRE(use.used != nullptr);
  if (top.worth_indexing) context_.lemmas.index(index_kind::equal, top.form.name, use);
  use.map = compose(std::move(use.map), top.form.to_source);
  const bool is_crowd = top.is_crowd;
  pop();
  std::optional<checked_use> closed =
      context_.check(checker(), std::move(use), stack_.back().choices);
  if (!closed) state_ = state::abandoned;
  if (closed && is_crowd) ++context_.counters.crowded.hits;
  return closed;
}

/// Every part of the top node's open branch has a model, so the node has one.
void branch_search::pass_model_up() {
  if (stack_.size() == 1) {
    state_ = state::satisfied;
    return;
  }
  node& top = stack_.back();
  repair(top.values, top.repairs);
  BJ_REQUIRE(!top.is_crowd && satisfies(top.values, top.form.clauses));
  context_.trace({.what = trace_event::kind::satisfied, .branch = top.branch});
  lift(top.values, top.form.to_source, stack_[stack_.size() - 2].values);
  context_.guard.poll(top.form.clauses.num_literals());
  pop();
}

}  // namespace bj
