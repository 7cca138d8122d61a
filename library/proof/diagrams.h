#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <unordered_map>
#include <vector>

#include "library/formula/random.h"
#include "library/formula/substitution.h"
#include "library/proof/drat_output.h"

namespace bj::proofs {

/// A coefficient for each variable that has one, by ascending variable.
using linear_form = std::vector<std::pair<variable, std::int64_t>>;

/// Reduced ordered decision diagrams of linear constraints, in which each node is a variable that a
/// DRAT proof defines. After Sinz and Biere, and Bryant, Biere and Heule.
class diagrams {
 public:
  /// A node, perhaps negated, or a constant. Its variable is its place in the table of nodes.
  using edge = quanton;
  using triple = std::array<edge, 3>;

  /// `names` says what stands for each variable in the proof. All must outlive it.
  diagrams(drat_output& out, const substitution& names, watchdog& guard)
      : out_(out), names_(names), guard_(guard) {}

  /// True if the form is at least `bound`, or with a modulus, if it is congruent to that.
  edge of(const linear_form& form, std::int64_t bound, std::int64_t modulus);
  quanton name_of(edge diagram) const {
    return diagram.constant() ? diagram : nodes_[diagram.var()].name ^ diagram.negative();
  }
  /// Derives the clause of three diagrams of which one is true under any assignment.
  void derive(const triple& clause);

 private:
  struct node {
    variable tested;
    edge if_true;
    edge if_false;
    quanton name;
  };
  struct triple_hash {
    std::size_t operator()(const triple& edges) const {
      return mix(mix(std::uint64_t{edges[0].code()} << 32 | edges[1].code()) + edges[2].code());
    }
  };
  /// For each position in a form, the diagram of the terms from there on, by their bound.
  using levels = std::vector<std::map<std::int64_t, edge>>;

  edge make(variable tested, edge if_true, edge if_false);
  triple branch(triple clause, variable tested, bool value) const;
  bool is_known(const triple& clause) const;
  std::array<quanton, 3> named(const triple& clause) const;
  void forget_inner_clauses();

  drat_output& out_;
  const substitution& names_;
  watchdog& guard_;
  std::vector<node> nodes_;
  std::unordered_map<triple, edge, triple_hash> unique_;
  std::map<std::pair<std::int64_t, linear_form>, levels> made_;
  /// The sorted clauses that are in the proof, and whether each was asked for.
  std::unordered_map<triple, bool, triple_hash> derived_;
  std::vector<triple> inner_;
};

}  // namespace bj::proofs
