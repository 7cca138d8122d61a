// A variable whose image under the pattern is also an image under the map has only one place to go.
// The others are paired off by the clauses that they share with those. In pigeonhole, two uses that
// leave out different holes then differ in one hole only, however the search named them.

#include "library/proof/alignment.h"

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "library/formula/random.h"

namespace bj::proofs {
namespace {

/// In a partial symmetry, the image of a variable that has none yet.
constexpr quanton unplaced = quanton::falsity();

/// For each unplaced literal, a hash of its own clauses and its negation's, after `placed`.
std::vector<std::uint64_t> surroundings(const grouped_formula& lemma, const substitution& placed,
                                        watchdog& guard) {
  std::vector<std::uint64_t> hashes(2 * placed.size());
  for (const cnf* list : {&lemma.clauses, &lemma.groups}) {
    for (const clause_view clause : *list) {
      guard.poll(1 + clause.size());
      std::uint64_t sum = 2 * clause.size() + (list == &lemma.groups ? 1 : 0);
      for (const quanton literal : clause) {
        if (placed[literal.var()] != unplaced) sum += mix(image(placed, literal).code());
      }
      for (const quanton literal : clause) {
        if (placed[literal.var()] != unplaced) continue;
        hashes[literal.code()] += mix(sum);
        hashes[(~literal).code()] += mix(~sum);
      }
    }
  }
  return hashes;
}

bool maps_into_itself(const grouped_formula& lemma, clause_lookup& stated,
                      const substitution& symmetry) {
  substitution moved;
  const auto after = [&](clause_view literals) {
    moved.clear();
    for (const quanton literal : literals) moved.push_back(image(symmetry, literal));
    return clause_view(moved);
  };
  for (const clause_view clause : lemma.clauses) {
    if (!stated.has_clause(after(clause))) return false;
  }
  for (const clause_view group : lemma.groups) {
    if (!stated.has_group(after(group))) return false;
  }
  return true;
}

}  // namespace

std::optional<substitution> aligning_symmetry(const grouped_formula& lemma, clause_lookup& stated,
                                              const substitution& map, const substitution& pattern,
                                              watchdog& guard) {
  const auto num_vars = static_cast<variable>(map.size());
  guard.poll(num_vars);
  substitution symmetry(num_vars, unplaced);
  // The identity on the variables that the symmetry reaches so far.
  substitution reached(num_vars, unplaced);
  const auto place = [&](variable from, quanton to) {
    if (symmetry[from] != unplaced || reached[to.var()] != unplaced) return;
    symmetry[from] = to;
    reached[to.var()] = quanton(to.var(), false);
  };

  std::unordered_map<variable, quanton> preimages;
  for (variable var = 0; var < num_vars; ++var) {
    if (map[var] == pattern[var]) {
      place(var, quanton(var, false));
    } else if (!map[var].constant()) {
      preimages.emplace(map[var].var(), quanton(var, map[var].negative()));
    }
  }
  for (variable var = 0; var < num_vars; ++var) {
    const auto found = preimages.find(pattern[var].var());
    if (found != preimages.end()) place(var, found->second ^ pattern[var].negative());
  }

  const std::vector<std::uint64_t> wanted = surroundings(lemma, symmetry, guard);
  const std::vector<std::uint64_t> offered = surroundings(lemma, reached, guard);
  std::unordered_map<std::uint64_t, std::vector<quanton>> candidates;
  for (std::uint32_t code = 0; code < offered.size(); ++code) {
    const quanton literal = quanton::from_code(code);
    if (reached[literal.var()] == unplaced) candidates[offered[code]].push_back(literal);
  }
  for (variable var = num_vars; var-- > 0;) {
    while (symmetry[var] == unplaced) {
      std::vector<quanton>& alike = candidates[wanted[quanton(var, false).code()]];
      if (alike.empty()) return std::nullopt;
      place(var, alike.back());
      alike.pop_back();
    }
  }
  if (!maps_into_itself(lemma, stated, symmetry)) return std::nullopt;
  return symmetry;
}

}  // namespace bj::proofs
