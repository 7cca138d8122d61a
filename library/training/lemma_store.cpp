#include "library/training/lemma_store.h"

#include <algorithm>
#include <unordered_set>

#include "library/brain/deducing_search.h"
#include "library/formula/assertion.h"
#include "library/kernel/lemma_maker.h"
#include "library/training/pigeonhole_proof.h"

namespace bj {
namespace {

constexpr std::size_t most_entries = 8;
/// A derivation is stored if it has fewer literals than this and twice its lemma's together.
constexpr std::size_t small_derivation = 16'000;
constexpr std::size_t largest_derivation_with_proofs = 8'000'000;

void refute_again(const cnf& clauses, watchdog& guard) {
  deducing_search second_opinion({}, guard);
  second_opinion.add(clauses);
  const verdict answer = second_opinion.solve();
  guard.poll(0);
  BJ_REQUIRE(answer == verdict::unsatisfiable);
}

}  // namespace

lemma_store::lemma_store(skeleton& store, const training_options& options,
                         training_counters& counters, watchdog& guard, bool for_proof)
    : store_(store), options_(options), counters_(counters), guard_(guard), for_proof_(for_proof) {}

bool lemma_store::may_keep(const lemma& made, const derivation& steps) const {
  for (const derivation::use& step : steps.uses) {
    const auto is_used = [&](const auto& entry) { return entry.second->name == step.used; };
    if (step.used == made.name || std::any_of(implicit_.begin(), implicit_.end(), is_used)) {
      return false;
    }
  }
  std::size_t size = steps.steps.num_literals() + steps.counting.num_terms();
  for (const substitution& map : steps.maps) size += map.size();
  // The constraints behind a sum are often not found again in its core alone.
  return size < (steps.counting.empty() ? largest_derivation(made.clauses)
                                        : largest_derivation_with_proofs);
}

std::size_t lemma_store::largest_derivation(const cnf& formula) const {
  return 2 * formula.num_literals() +
         (for_proof_ ? largest_derivation_with_proofs : small_derivation);
}

lemma_ref lemma_store::make(lemma_statement stated, const std::optional<case_split>& reason) {
  watchdog checking = guard_.aside();
  lemma_ref made = reason ? lemma_maker::by_cases(std::move(stated), *reason, checking)
                          : lemma_maker::unchecked(std::move(stated));
  counters_.kernel_work += checking.spent();
  if (!made) ++counters_.refused_lemmas;
  if (made && !made->checked()) ++counters_.unchecked_lemmas;
  return made;
}

lemma_ref lemma_store::save(lemma_ref made, std::optional<derivation> steps) {
  if (options_.verify_lemmas) refute_again(made->clauses, guard_);
  if (const auto known = position_.find(made->name); known != position_.end()) {
    return pinned_[known->second].proved;
  }
  const bool keep = steps && may_keep(*made, *steps);
  proof_graph::node node{std::move(made), nullptr};
  if (steps) node.steps = std::make_shared<const derivation>(std::move(*steps));
  if (options_.write && store_.save(node.proved, keep ? node.steps : nullptr)) ++counters_.saved;
  const auto is_pinned = [&](const derivation::use& step) { return position_.contains(step.used); };
  if (for_proof_ && node.steps &&
      std::all_of(node.steps->uses.begin(), node.steps->uses.end(), is_pinned)) {
    pin(node);
  }
  return node.proved;
}

lemma_ref lemma_store::implicit(std::uint32_t holes) {
  for (std::uint32_t size = for_proof_ ? 1 : holes; size <= holes; ++size) {
    if (implicit_.contains(size)) continue;
    guard_.poll(8 * ticks{size} * size);
    const lemma_ref made = implicit_[size] = lemma_maker::pigeonhole(size);
    if (!for_proof_) continue;
    const digest smaller = size > 1 ? implicit_[size - 1]->name : digest{};
    pin({made, std::make_shared<derivation>(implicit_pigeonhole_derivation(size, smaller))});
  }
  return implicit_[holes];
}

void lemma_store::index(index_kind kind, const digest& key, const proposal& use) {
  if (!options_.write || !use.used->at_most_one.empty()) return;
  const bool plain = use.map == identity(static_cast<variable>(use.map.size()));
  store_.index(kind, key, {use.used->name, plain ? substitution() : use.map});
}

std::vector<proposal> lemma_store::look_up(index_kind kind, const digest& key, variable num_vars) {
  std::vector<proposal> found;
  if (!options_.find) return found;
  for (index_entry& entry : store_.look_up(kind, key, most_entries, num_vars)) {
    lemma_ref used = store_.find(entry.lemma_name);
    if (!used) continue;
    if (entry.map.empty()) entry.map = identity(used->clauses.num_vars());
    found.push_back({std::move(used), std::move(entry.map)});
  }
  return found;
}

void lemma_store::note_find(const lemma& used) {
  ++counters_.finds;
  if (options_.write) store_.note_use(used.name);
}

void lemma_store::pin(proof_graph::node node) {
  BJ_REQUIRE(node.steps != nullptr);
  if (position_.emplace(node.proved->name, pinned_.size()).second) {
    pinned_.push_back(std::move(node));
  }
}

bool lemma_store::provable(const lemma_ref& used) {
  if (!for_proof_ || position_.contains(used->name)) return true;
  std::vector<proof_graph::node> path{{used, store_.find_derivation(used->name)}};
  // Stored derivations get replaced, so in principle they can form a circle.
  std::unordered_set<digest, digest_hash> entered{used->name};
  while (!path.empty()) {
    if (!path.back().proved || !path.back().steps) return false;
    guard_.poll(path.back().proved->clauses.num_literals());
    const std::vector<derivation::use>& uses = path.back().steps->uses;
    const auto missing = std::find_if(uses.begin(), uses.end(), [&](const derivation::use& step) {
      return !position_.contains(step.used);
    });
    if (missing == uses.end()) {
      pin(std::move(path.back()));
      path.pop_back();
    } else if (entered.insert(missing->used).second) {
      path.push_back({store_.find(missing->used), store_.find_derivation(missing->used)});
    } else {
      return false;
    }
  }
  return true;
}

void lemma_store::adopt(std::span<const proof_graph::node> others) {
  for (const proof_graph::node& node : others) pin(node);
}

proof_graph lemma_store::assemble(derivation top) const {
  std::vector<bool> needed(pinned_.size());
  const auto need = [&](const derivation& steps) {
    for (const derivation::use& step : steps.uses) needed[position_.at(step.used)] = true;
  };
  need(top);
  for (std::size_t at = pinned_.size(); at-- > 0;) {
    if (needed[at]) need(*pinned_[at].steps);
  }
  proof_graph graph{{}, std::move(top)};
  for (std::size_t at = 0; at < pinned_.size(); ++at) {
    if (needed[at]) graph.lemmas.push_back(pinned_[at]);
  }
  return graph;
}

}  // namespace bj
