#include "library/training/tree/node_lemma.h"

#include <algorithm>
#include <numeric>

#include "library/formula/assertion.h"
#include "library/formula/encoding.h"

namespace bj {
namespace {

/// The first branch's core is mapped to each other branch only if that takes at most this many
/// steps for each clause of the formula. Otherwise the images cover about all that they can.
constexpr std::size_t mapping_effort = 24;

std::vector<clause_index> marked_in(const std::vector<bool>& marks) {
  std::vector<clause_index> positions;
  for (clause_index index = 0; index < marks.size(); ++index) {
    if (marks[index]) positions.push_back(index);
  }
  return positions;
}

/// Marks the clauses that the symmetric branches rely on, or a superset, and says in `cases` where
/// they come from. If one is missed, the kernel refuses the lemma.
void mark_images(const cnf& formula, const refuted_orbit& branches,
                 case_split::symmetric_cases& cases, std::vector<bool>& used, watchdog& guard) {
  const std::vector<std::vector<std::uint32_t>>& ways = cases.ways;
  const std::vector<clause_index>& core = branches.first.needs.clauses;
  std::size_t links = 0;
  for (const auto& way : ways) links += way.size();
  if (links * core.size() <= mapping_effort * used.size()) {
    for (const auto& way : ways) {
      for (clause_index index : core) {
        for (const std::uint32_t symmetry : way) index = branches.clause_images[symmetry][index];
        used[index] = true;
      }
      guard.poll((1 + way.size()) * core.size() / 2);
    }
    cases.base = formula.subset(core);
    return;
  }
  std::vector<bool> reached(used.size());
  std::vector<clause_index> closed = core;
  for (const clause_index index : core) reached[index] = true;
  for (std::size_t next = 0; next < closed.size(); ++next) {
    used[closed[next]] = true;
    for (const std::vector<clause_index>& images : branches.clause_images) {
      const clause_index other = images[closed[next]];
      if (!reached[other]) closed.push_back(other);
      reached[other] = true;
    }
    guard.poll(branches.clause_images.size());
  }
  cases.base = formula.subset(marked_in(reached));
  cases.closed = true;
}

/// Adds one use of the first branch's lemma for each unit.
case_split::symmetric_cases derive_by_symmetry(const refuted_orbit& branches, clause_view units,
                                               derivation& steps, watchdog& guard) {
  case_split::symmetric_cases cases;
  cases.choice = branches.choices.members().front();
  cases.first = branches.first.use;
  cases.symmetries = branches.choices.symmetries();
  std::vector<std::uint32_t> map_of(branches.choices.symmetries().size(), 0);
  steps.maps.push_back(branches.first.use.map);
  for (const quanton unit : units) {
    derivation::use step{steps.steps.size(), branches.first.use.used->name, {0}};
    for (const std::uint32_t symmetry : cases.ways.emplace_back(branches.choices.way_to(~unit))) {
      if (map_of[symmetry] == 0) {
        map_of[symmetry] = static_cast<std::uint32_t>(steps.maps.size());
        steps.maps.push_back(branches.choices.symmetries()[symmetry]);
      }
      step.chain.push_back(map_of[symmetry]);
      guard.poll(1);
    }
    steps.uses.push_back(std::move(step));
    steps.steps.add({unit});
  }
  return cases;
}

}  // namespace

refuted_orbit close_orbit(checked_use first, orbit choices, variable num_vars, use_check& checker) {
  refuted_orbit closed{std::move(first), std::move(choices), {}};
  for (const substitution& symmetry : closed.choices.symmetries()) {
    std::optional<std::vector<clause_index>> images = checker.check_symmetry(symmetry);
    if (!images) {
      return {std::move(closed.first), orbit(closed.choices.members().front(), {}, num_vars), {}};
    }
    closed.clause_images.push_back(std::move(*images));
  }
  return closed;
}

node_refutation join_branches(const cnf& formula, const refuted_orbit* branches,
                              const checked_use& last, use_check& checker, watchdog& guard) {
  node_refutation joined;
  derivation& steps = joined.steps.emplace();
  steps.steps = cnf(formula.num_vars());
  std::vector<bool> used(formula.size());
  const std::vector<quanton>& units = last.needs.choices;
  case_split& reason = joined.reason.emplace(case_split{.units = units, .last = last.use});
  if (branches != nullptr) {
    mark_images(formula, *branches,
                reason.branches.emplace(derive_by_symmetry(*branches, units, steps, guard)), used,
                guard);
    joined.tree_size = tree_size_of(*branches->first.use.used);
    joined.tree_size *= units.size();
    joined.symmetric_branches = units.size() - 1;
  } else {
    for (const quanton unit : units) {
      const quanton failed = ~unit;
      const std::optional<premises> needs = checker.check_conflict({&failed, 1});
      if (!needs) fail_assertion("a failed literal gives a conflict", __FILE__, __LINE__);
      for (const clause_index index : needs->clauses) used[index] = true;
      steps.steps.add({unit});
    }
    joined.tree_size = units.size();
  }
  if (last.use.used) {
    const auto map = static_cast<std::uint32_t>(steps.maps.size());
    steps.uses.push_back({steps.steps.size(), last.use.used->name, {map}});
    steps.maps.push_back(last.use.map);
    joined.tree_size += tree_size_of(*last.use.used);
  }
  steps.steps.close();
  for (const clause_index index : last.needs.clauses) used[index] = true;
  joined.core = marked_in(used);
  return joined;
}

node_refutation from_deduction(std::optional<refutation> found, clause_index clauses,
                               std::uint64_t conflicts) {
  node_refutation refuted;
  refuted.tree_size = std::max<unsigned long>(conflicts, 1);
  if (found) {
    refuted.core = std::move(found->core);
    refuted.reason = {.last = {found->proved, identity(found->proved->clauses.num_vars())}};
    refuted.steps = std::move(found->steps);
  } else {
    refuted.core.resize(clauses);
    std::iota(refuted.core.begin(), refuted.core.end(), 0);
  }
  return refuted;
}

node_refutation from_use(const checked_use& refuted, variable num_vars) {
  const proposal& use = refuted.use;
  return {refuted.needs.clauses, case_split{.last = use}, single_use(use, num_vars),
          use.used ? tree_size_of(*use.used) : 1};
}

derivation single_use(const proposal& use, variable num_vars, clause_view clause) {
  derivation steps;
  steps.steps = cnf(num_vars);
  steps.steps.add(clause);
  if (use.used) {
    steps.uses.push_back({0, use.used->name, {0}});
    steps.maps.push_back(use.map);
  }
  return steps;
}

derivation renamed(const derivation& original, const substitution& renaming) {
  BJ_REQUIRE(original.counting.empty());
  derivation steps{cnf(static_cast<variable>(renaming.size())), original.uses, original.maps,
                   original.last_needed};
  steps.steps.reserve(original.steps.size(), original.steps.num_literals());
  for (const clause_view clause : original.steps) add_renamed(steps.steps, clause, renaming);
  for (derivation::use& step : steps.uses) {
    step.chain.push_back(static_cast<std::uint32_t>(steps.maps.size()));
  }
  if (!steps.uses.empty()) steps.maps.push_back(renaming);
  return steps;
}

lemma_ref save_tauto(canon_cnf& form, node_refutation refuted, ticks work, lemma_store& lemmas) {
  lemma_statement stated;
  if (refuted.core.size() == form.clauses.size()) {
    stated.clauses = std::move(form.clauses);
    stated.name = form.name;
  } else {
    stated.clauses = form.clauses.subset(refuted.core);
    stated.name = sha256(encode(stated.clauses));
  }
  stated.work = work;
  stated.tree_size = refuted.tree_size.decimal();
  lemma_ref made = lemmas.make(std::move(stated), refuted.reason);
  return made ? lemmas.save(std::move(made), std::move(refuted.steps)) : nullptr;
}

}  // namespace bj
