// The way up in a cube_tree: turning refuted cubes into lemmas, and models of cubes into the
// formula's. A split cube's derivation is the uses of its halves, so the lemmas are the proof.

#include <algorithm>

#include "library/cubes/cube_tree.h"
#include "library/formula/assertion.h"
#include "library/kernel/model_check.h"
#include "library/training/neuromap.h"

namespace bj::cubes {

void cube_tree::close(const digest& name, cube_report report) {
  cube& answered = open_.at(name);
  if (report.answer == verdict::satisfiable) {
    satisfy(answered.parents.front(), std::move(report.values));
    return;
  }
  BJ_REQUIRE(report.answer == verdict::unsatisfiable);
  // It has no reason: checking every rank's steps would take rank 0 as long as all of them did.
  node_refutation how;
  how.tree_size = std::max<unsigned long>(report.laps, 1);
  for (clause_index index = 0; index < answered.form.clauses.size(); ++index) {
    if (report.core.empty() || report.core[index]) how.core.push_back(index);
  }
  if (report.proof) {
    for (const proof_graph::node& node : report.proof->lemmas) {
      if (node.proved->at_most_one.empty()) {
        context_.lemmas.save(node.proved, *node.steps);
      } else {
        context_.lemmas.adopt({&node, 1});
      }
    }
    how.steps = std::move(report.proof->top);
  }
  finish({name, save(answered, std::move(how), report.work)});
}

/// It may take the cube's clauses.
proposal cube_tree::save(cube& refuted, node_refutation how, ticks work) {
  const variable num_vars = refuted.form.clauses.num_vars();
  lemma_ref saved = save_tauto(refuted.form, std::move(how), work, context_.lemmas);
  if (!saved) fail_assertion("the kernel accepts a split cube's lemma", __FILE__, __LINE__);
  return {std::move(saved), identity(num_vars)};
}

void cube_tree::refute_half(const cube::half_name& place, checked_use refuted) {
  if (std::optional<proposal> use = settle(place, std::move(refuted))) {
    finish({place.parent, std::move(*use)});
  }
}

/// Takes in that a half is refuted. Gives a use that refutes all of its cube, if there now is one.
std::optional<proposal> cube_tree::settle(const cube::half_name& place, checked_use refuted) {
  cube& parent = open_.at(place.parent);
  cube::half& half = parent.halves[place.side];
  half.child.reset();
  const checked_use& closed = half.refuted.emplace(std::move(refuted));
  if (place.parent == top_name) {
    answer_ = verdict::unsatisfiable;
    return std::nullopt;
  }
  if (closed.needs.choices.empty()) {
    // A cube has no units, so it took a lemma.
    BJ_REQUIRE(closed.use.used != nullptr);
    ++counters_.skipped;
    return closed.use;
  }
  const std::optional<checked_use>& first = parent.halves[0].refuted;
  const std::optional<checked_use>& last = parent.halves[1].refuted;
  if (!first || !last) return std::nullopt;

  ticks work = 0;
  for (const lemma_ref& used : {first->use.used, last->use.used}) work += used ? used->work : 0;
  parent.symmetries.first = *first;
  use_check checker(parent.form.clauses, context_.guard);
  node_refutation joined =
      join_branches(parent.form.clauses, first->use.used ? &parent.symmetries : nullptr, *last,
                    checker, context_.guard);
  // Without a proof the cubes at the bottom have no steps, so these would prove nothing. They would
  // only keep all of those cubes in the skeleton for as long as this one.
  if (!context_.lemmas.for_proof()) joined.steps.reset();
  return save(parent, std::move(joined), work);
}

/// Hands a refuted cube's lemma to the halves that wait for it, and so on upwards.
void cube_tree::finish(finished_cube first) {
  std::vector<finished_cube> finished{std::move(first)};
  // Of these, some have given their clauses to their lemma, and none may be settled again.
  std::unordered_set<digest, digest_hash> settled{finished.front().first};
  while (!finished.empty()) {
    const auto [name, use] = std::move(finished.back());
    finished.pop_back();
    context_.lemmas.index(index_kind::equal, name, use);
    closed_in_this_run_.insert(name);
    if (!open_.contains(name)) continue;
    for (const cube::half_name& place : open_.at(name).parents) {
      if (settled.contains(place.parent)) continue;
      const cube::half& half = half_at(place);
      use_check checker(clauses_of(place.parent), context_.guard);
      std::optional<checked_use> closed =
          context_.check(checker, {use.used, compose(use.map, half.from_child)}, half.choices);
      if (!closed) fail_assertion("a cube's lemma holds in its parent", __FILE__, __LINE__);
      if (std::optional<proposal> whole = settle(place, std::move(*closed))) {
        settled.insert(place.parent);
        finished.emplace_back(place.parent, std::move(*whole));
      }
    }
    discard(name);
  }
}

/// Drops a cube, and all below it that nothing else waits for.
void cube_tree::discard(const digest& name) {
  std::vector<digest> unwanted{name};
  while (!unwanted.empty()) {
    const auto gone = open_.extract(unwanted.back());
    unwanted.pop_back();
    for (std::size_t side = 0; side < gone.mapped().halves.size(); ++side) {
      const std::optional<digest>& child = gone.mapped().halves[side].child;
      const auto below = child ? open_.find(*child) : open_.end();
      if (below == open_.end()) continue;
      std::vector<cube::half_name>& parents = below->second.parents;
      std::erase(parents, cube::half_name{gone.key(), static_cast<std::uint8_t>(side)});
      if (parents.empty()) unwanted.push_back(below->first);
    }
  }
}

/// `values` is a model of what the half leads to.
void cube_tree::satisfy(cube::half_name place, model values) {
  for (;; place = open_.at(place.parent).parents.front()) {
    const cube::half& half = half_at(place);
    const cnf& host = clauses_of(place.parent);
    model outer(host.num_vars());
    lift(values, half.from_child, outer);
    repair(outer, half.repairs);
    BJ_REQUIRE(satisfies(outer, host));
    values = std::move(outer);
    if (place.parent == top_name) break;
  }
  values_ = std::move(values);
  answer_ = verdict::satisfiable;
}

}  // namespace bj::cubes
