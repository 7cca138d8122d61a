#include "library/kernel/derivation/use_table.h"

#include <optional>
#include <string>

#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {
namespace {

quanton confined(quanton literal, variable num_vars) {
  return literal.constant() || literal.var() < num_vars ? literal : quanton::falsity();
}

permutation moves_of(const substitution& map, variable num_vars) {
  permutation moves;
  moves.reserve(map.size());
  for (variable var = 0; var < map.size() && var < num_vars; ++var) {
    if (map[var] != quanton(var, false)) moves.emplace_back(var, confined(map[var], num_vars));
  }
  return moves;
}

}  // namespace

use_table tabulate(const derivation& steps, variable num_vars, const lemma_position& position_of,
                   watchdog& guard) {
  if (!is_numbered_for(steps, num_vars)) {
    throw proof_fault("a step has a variable that the formula lacks, or is out of place");
  }
  use_table table;
  table.counting = steps.counting;
  // Where each map has gone. One map may serve in both roles.
  std::vector<std::optional<std::size_t>> as_base(steps.maps.size());
  std::vector<std::optional<std::size_t>> as_link(steps.maps.size());
  for (const derivation::use& use : steps.uses) {
    const bool in_order = table.uses.empty() || table.uses.back().step < use.step;
    if (!in_order || use.step >= steps.steps.size()) throw proof_fault("a use is out of place");
    const auto missing = [&](std::uint32_t map) { return map >= steps.maps.size(); };
    if (use.chain.empty() || std::ranges::any_of(use.chain, missing)) {
      throw proof_fault("a use names a map that is missing");
    }
    std::optional<std::size_t>& base = as_base[use.chain[0]];
    if (!base) {
      guard.poll(steps.maps[use.chain[0]].size());
      base = table.substitutions.size();
      for (quanton& literal : table.substitutions.emplace_back(steps.maps[use.chain[0]])) {
        literal = confined(literal, num_vars);
      }
    }
    table.uses.push_back({use.step, position_of(use.used), *base, {}});
    for (const std::uint32_t map : std::span(use.chain).subspan(1)) {
      if (!as_link[map]) {
        guard.poll(steps.maps[map].size());
        as_link[map] = table.permutations.size();
        table.permutations.push_back(moves_of(steps.maps[map], num_vars));
      }
      table.uses.back().chain.push_back(*as_link[map]);
    }
  }
  return table;
}

graph_tables::graph_tables(const proof_graph& proof, variable num_vars, watchdog& guard)
    : proof_(proof), num_vars_(num_vars), guard_(guard) {
  for (std::size_t part = 0; part < proof.lemmas.size(); ++part) {
    guard.poll(1);
    const proof_graph::node& node = proof.lemmas[part];
    if (!node.proved || !node.steps) throw proof_fault("a lemma has no derivation");
    positions_.emplace(node.proved->name, part);
  }
}

use_table graph_tables::of(std::size_t part) const {
  const lemma_position position_of = [&](const digest& name) {
    const auto found = positions_.find(name);
    if (found != positions_.end() && found->second < part) return found->second;
    throw proof_fault("the lemma " + to_hex(name) + " is used before it is proved");
  };
  if (part == proof_.lemmas.size()) return tabulate(proof_.top, num_vars_, position_of, guard_);
  const proof_graph::node& node = proof_.lemmas[part];
  return tabulate(*node.steps, variables_of(*node.proved), position_of, guard_);
}

substitution chain_follower::follow(substitution map, const use_table::use& step) {
  for (const std::size_t link : step.chain) {
    if (link >= table_.permutations.size()) {
      throw proof_fault("there is no permutation " + std::to_string(link));
    }
    const permutation& moves = table_.permutations[link];
    guard_.poll(1 + moves.size() + map.size());
    for (const auto& [var, literal] : moves) moves_[var] = literal;
    map = compose(std::move(map), moves_);
    for (const auto& move : moves) moves_[move.first] = quanton(move.first, false);
  }
  return map;
}

}  // namespace bj::proofs
